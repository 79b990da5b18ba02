/** A full-screen view that leaves the terminal as it found it. */
import { fitWidth } from './table.ts';

const ENTER = '\x1b[?1049h\x1b[?25l';
const LEAVE = '\x1b[?25h\x1b[?1049l';
const HOME = '\x1b[H';
const CLEAR_REST_OF_LINE = '\x1b[K';
const CLEAR_BELOW = '\x1b[J';
const QUIT_KEYS = ['q', 'Q', '\x03', '\x04'];

/** Cuts lines to a screen, and keeps its last line for a footer that says how many were left out. */
export function fitScreen(lines: string[], columns: number, rows: number): string[] {
  const shown = lines.slice(0, Math.max(0, rows - 1));
  const footer = `${shown.length < lines.length ? `${lines.length - shown.length} more; ` : ''}q quits`;
  // The last column stays empty, or clearing the rest of the line would rub it out.
  return [...shown, footer].map((line) => fitWidth(line, columns - 1));
}

/** Runs `show` until it fails or the user quits. */
export async function withScreen(show: (draw: (lines: string[]) => void) => Promise<never>): Promise<void> {
  const { stdin, stdout } = process;
  let lines: string[] = [];
  const redraw = (): void => {
    const fitted = fitScreen(lines, stdout.columns || 80, stdout.rows || 24);
    stdout.write(`${HOME}${fitted.join(`${CLEAR_REST_OF_LINE}\n`)}${CLEAR_BELOW}`);
  };
  const quit = new Promise<void>((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => resolve());
    if (stdin.isTTY)
      stdin.setRawMode(true).on('data', (keys: Buffer) => QUIT_KEYS.some((key) => keys.includes(key)) && resolve());
  });
  let isOpen = true;
  stdout.on('resize', redraw).write(ENTER);
  try {
    const draw = (next: string[]): void => {
      lines = next;
      if (isOpen) redraw();
    };
    await Promise.race([quit, show(draw)]);
  } finally {
    isOpen = false;
    stdout.off('resize', redraw).write(LEAVE);
    if (stdin.isTTY) stdin.setRawMode(false).pause();
  }
}
