/** Compiles the native core into the checked-in modules. With --check, fails if they are stale instead. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const FOLDER = fileURLToPath(new URL('../../hal/espruino/native', import.meta.url));
const FLAGS = [
  ...['-mcpu=cortex-m0', '-mthumb', '-mfloat-abi=soft', '-Os', '-fpie', '-fno-jump-tables', '-fno-strict-aliasing'],
  ...['-ffreestanding', '-nostdlib', '-std=gnu11', '-Wall', '-Wextra', '-Werror', '-Wl,--entry=0'],
];

function tool(name: string, args: string[]): string {
  return execFileSync(`arm-none-eabi-${name}`, args, { cwd: FOLDER, encoding: 'utf8' });
}

function generate(name: string, scratch: string): string {
  const elf = join(scratch, `${name}.elf`);
  const binary = join(scratch, `${name}.bin`);
  tool('gcc', [...FLAGS, '-T', 'image.ld', '-o', elf, `${name}.c`]);
  tool('objcopy', ['-O', 'binary', '-j', '.image', elf, binary]);
  const bytes = readFileSync(binary);
  // The low bit of an entry's offset selects the Thumb instruction set.
  const entries = [...tool('nm', ['--numeric-sort', elf]).matchAll(/^(\w+) T (?!image_)(\w+)$/gm)].map(
    ([, address, symbol]) => `export const ${symbol} = ${parseInt(address, 16) | 1};`,
  );
  return [
    `// Generated from ${name}.c by \`npm run native\`. Do not edit.`,
    `export const BYTES = '${bytes.toString('base64')}';`,
    `export const SIZE = ${bytes.length};`,
    ...entries,
    '',
  ].join('\n');
}

const scratch = mkdtempSync(join(tmpdir(), 'tickwork-native-'));
try {
  for (const name of ['queue', 'edge-counter']) {
    const file = join(FOLDER, `${name}.generated.ts`);
    const text = generate(name, scratch);
    if (!process.argv.includes('--check')) {
      writeFileSync(file, text);
    } else if (readFileSync(file, 'utf8') !== text) {
      console.error(`${name}.generated.ts is stale: run \`npm run native\``);
      process.exitCode = 1;
    }
  }
} finally {
  rmSync(scratch, { recursive: true });
}
