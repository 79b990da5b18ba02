// Copies the Espruino CLI, unchanged and with its licence, into dist/. As a dependency it would bring its optional ones
// along: Bluetooth, WebRTC and USB packages that compile or download code as they are installed, and that `flash`
// never uses. A package cannot turn those off for the projects that install it.
import { cpSync, readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const source = dirname(createRequire(import.meta.url).resolve('espruino/package.json'));
const copy = join('dist', 'espruino-cli');

rmSync(copy, { recursive: true, force: true });
for (const name of readdirSync(source)) {
  if (name !== 'node_modules') cpSync(join(source, name), join(copy, name), { recursive: true });
}
