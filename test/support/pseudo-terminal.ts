import { spawn, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { tempFolder } from './temp-folder.ts';

export const hasSocat = spawnSync('socat', ['-V']).status === 0;

/** A serial device that leads to a `tcp://` console, until the running test ends or `unplug` is called. */
export async function openPseudoTerminal(address: string): Promise<{ path: string; unplug(): void }> {
  const cwd = tempFolder();
  const socat = spawn('socat', ['-d', '-d', 'pty,raw,echo=0,link=tty', `tcp:${new URL(address).host},nodelay`], {
    cwd,
  });
  const unplug = (): void => void socat.kill();
  onTestFinished(unplug);
  let log = '';
  await new Promise<void>((resolve, reject) => {
    socat.stderr.on('data', (text: Buffer) => (log += text.toString()).includes('starting data transfer') && resolve());
    socat.on('close', () => reject(new Error(`socat ended:\n${log}`)));
  });
  return { path: join(cwd, 'tty'), unplug };
}
