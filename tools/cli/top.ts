import type { Command } from 'commander';
import picocolors from 'picocolors';
import type { Shell } from '../console/rows.ts';
import { withScreen } from '../console/screen.ts';
import { columnForKey, LOAD } from '../console/top/columns.ts';
import { type Sample, takeSample } from '../console/top/sample.ts';
import { formatTop } from '../console/top/view.ts';
import type { Link } from '../link/link.ts';
import { addConnectionOptions, type ConnectionOptions, waitOn, waitOption, withBoardShell } from './board-shell.ts';

interface TopOptions extends ConnectionOptions {
  interval: number;
}

export function registerTop(program: Command): void {
  addConnectionOptions(
    program.command('top').description("a live table of a running board's timers; one table if it is piped"),
  )
    .addOption(waitOption('--interval <duration>', 'the pause between two tables', '1s'))
    .action((options: TopOptions) =>
      withBoardShell(options, undefined, (shell, link) =>
        (process.stdout.isTTY ? showLive : printOnce)(shell, link, options.interval),
      ),
    );
}

async function printOnce(shell: Shell, link: Link, interval: number): Promise<void> {
  const earlier = await takeSample(shell);
  await waitOn(link, interval);
  console.log(formatTop(await takeSample(shell), earlier).join('\n'));
}

function showLive(shell: Shell, link: Link, interval: number): Promise<void> {
  let sortBy = LOAD;
  let sample: Sample | undefined;
  let earlier: Sample | undefined;
  return withScreen({
    render: (columns, rows) =>
      sample ? formatTop(sample, earlier, { columns, rows, sortBy, colours: picocolors }) : [`Reading ${link.port}`],
    onKey: (key) => (sortBy = columnForKey(key) ?? sortBy),
    async run(redraw): Promise<never> {
      for (;;) {
        [earlier, sample] = [sample, await takeSample(shell)];
        redraw();
        await waitOn(link, interval);
      }
    },
  });
}
