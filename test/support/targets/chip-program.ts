import { execFile } from 'node:child_process';
import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const SOURCES = fileURLToPath(new URL('../chip', import.meta.url));
const CACHE = fileURLToPath(new URL('../../../node_modules/.cache/tickwork', import.meta.url));
const FLAGS = ['-std=gnu2x', '-O2', '-flto', '-Wall', '-Wextra', '-Werror'];

/** The path of the program in `test/support/chip`, which is compiled once for each version of its source. */
export async function chipProgram(): Promise<string> {
  const files = readdirSync(SOURCES, { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.[ch]$/.test(file))
    .sort();
  const version = createHash('sha256').update(FLAGS.join());
  for (const file of files) version.update(file).update(readFileSync(join(SOURCES, file)));
  const program = join(CACHE, `chip-${version.digest('hex').slice(0, 16)}`);
  if (!existsSync(program))
    await compile(
      files.filter((file) => file.endsWith('.c')),
      program,
    );
  return program;
}

async function compile(files: string[], program: string): Promise<void> {
  mkdirSync(CACHE, { recursive: true });
  // Another test file may be compiling too, so the program appears only once it is whole.
  const unfinished = `${program}-${randomUUID()}`;
  try {
    await promisify(execFile)('cc', [...FLAGS, '-o', unfinished, ...files, '-lunicorn'], { cwd: SOURCES });
  } catch (cause) {
    throw new Error('The chip models did not compile. They need a C compiler and Unicorn 2 (libunicorn-dev).', {
      cause,
    });
  }
  renameSync(unfinished, program);
}
