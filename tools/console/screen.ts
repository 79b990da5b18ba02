/** A full-screen view that leaves the terminal as it found it. */

/** The alternate screen, with no cursor, where a line that is too long is cut and does not wrap. */
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l';
const LEAVE = '\x1b[?7h\x1b[?25h\x1b[?1049l';
const HOME = '\x1b[H';
const CLEAR_REST_OF_LINE = '\x1b[K';
const CLEAR_BELOW = '\x1b[J';
const QUIT_KEYS = ['q', 'Q', '\x03', '\x04'];

export interface Page {
  render(columns: number, rows: number): string[];
  onKey(key: string): void;
  /** Runs until it fails, and calls `redraw` whenever there is news. */
  run(redraw: () => void): Promise<never>;
}

/** Shows `page` until it fails or the user quits. */
export async function withScreen(page: Page): Promise<void> {
  const { stdin, stdout } = process;
  let isOpen = true;
  const redraw = (): void => {
    // The last column stays empty, or clearing the rest of the line would rub it out.
    const lines = page.render((stdout.columns || 80) - 1, stdout.rows || 24);
    if (isOpen) stdout.write(`${HOME}${lines.join(`${CLEAR_REST_OF_LINE}\n`)}${CLEAR_BELOW}`);
  };
  const quit = new Promise<void>((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => resolve());
    if (!stdin.isTTY) return;
    stdin.setRawMode(true).on('data', (keys: Buffer) => {
      if (QUIT_KEYS.some((key) => keys.includes(key))) return resolve();
      page.onKey(keys.toString());
      redraw();
    });
  });
  stdout.on('resize', redraw).write(ENTER);
  try {
    redraw();
    await Promise.race([quit, page.run(redraw)]);
  } finally {
    isOpen = false;
    stdout.off('resize', redraw).write(LEAVE);
    if (stdin.isTTY) stdin.setRawMode(false).pause();
  }
}
