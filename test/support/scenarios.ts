import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const FOLDER = fileURLToPath(new URL('../scenarios', import.meta.url));

/** Each is an application that ends by printing `@done`, beside a .txt file of the lines that come before. */
export const SCENARIOS = readdirSync(FOLDER, { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.txt'))
  .sort()
  .map((file) => ({
    name: file.slice(0, -'.txt'.length),
    app: join(FOLDER, file.replace(/txt$/, 'ts')),
    expected: readFileSync(join(FOLDER, file), 'utf8').split('\n').filter(Boolean),
  }));
