import { readFileSync } from 'node:fs';

const README = readFileSync(new URL('../../README.md', import.meta.url), 'utf8');

/** The README's first program. It blinks LED1 at 3 Hz, and prints its uptime every 10 s. */
export const README_EXAMPLE = /```ts\n(.*?)```/s.exec(README)[1];
