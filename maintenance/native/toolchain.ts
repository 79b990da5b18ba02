/** Compiles C into a position-independent image for ARMv6-M, which every ARM board can run. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../../tools/build/paths.ts';

export interface Compiled {
  code: Buffer;
  /** How many zero bytes come before the code. */
  stateSize: number;
  /** The offset of each global function. Its low bit selects the Thumb instruction set. */
  functions: Map<string, number>;
}

const FLAGS = [
  ...['-mcpu=cortex-m0', '-mthumb', '-mfloat-abi=soft', '-Os', '-fpie', '-fno-jump-tables', '-fno-strict-aliasing'],
  ...['-ffreestanding', '-fno-tree-loop-distribute-patterns', '-fomit-frame-pointer', '-fvisibility=hidden'],
  // Each of these makes Thumb-1 code larger.
  ...['-fno-expensive-optimizations', '-fno-thread-jumps', '-fno-tree-dominator-opts', '-fno-tree-sink'],
  ...['-std=gnu11', '-Wall', '-Wextra', '-Werror'],
];
const LINK_FLAGS = ['-nostdlib', '-Wl,--entry=0', '-T', packageFile('firmware/native/c/image.ld')];

function tool(name: string, args: string[]): string {
  return execFileSync(`arm-none-eabi-${name}`, args, { encoding: 'utf8' });
}

/** Reaches a function of the core image, whose address is in r7, and leaves the arguments as they are. */
function bridgeTo(name: string, offset: number): string {
  const steps = ['push {r0}', `ldr r0, =${offset}`, 'add r0, r7', 'mov ip, r0', 'pop {r0}', 'bx ip'];
  return ['.thumb_func', `.global ${name}`, `${name}:`, ...steps, ''].join('\n');
}

/** The sources are compiled as one unit. What they call and do not define comes from `core`. */
export function compile(name: string, sources: string[], scratch: string, core?: Compiled): Compiled {
  const file = (extension: string): string => join(scratch, `${name}.${extension}`);
  writeFileSync(file('c'), sources.map((source) => `#include ${JSON.stringify(source)}\n`).join(''));
  tool('gcc', [...FLAGS, '-fwhole-program', '-c', '-o', file('o'), file('c')]);
  const wanted = [...tool('nm', ['--undefined-only', file('o')]).matchAll(/U (\w+)$/gm)].map(([, symbol]) => symbol);
  const bridges = wanted.flatMap((symbol) =>
    core?.functions.has(symbol) ? [bridgeTo(symbol, core.functions.get(symbol)!)] : [],
  );
  writeFileSync(file('s'), ['.syntax unified', '.text', ...bridges].join('\n') + '\n');
  tool('gcc', [...FLAGS, ...LINK_FLAGS, '-o', file('elf'), file('o'), file('s')]);
  tool('objcopy', ['-O', 'binary', '-j', '.code', file('elf'), file('bin')]);

  const symbols = [...tool('nm', [file('elf')]).matchAll(/^(\w+) T (\w+)$/gm)];
  return {
    code: readFileSync(file('bin')),
    stateSize: Number(/^\.code +\d+ +(\d+)/m.exec(tool('size', ['-A', file('elf')]))![1]),
    functions: new Map(symbols.map(([, address, symbol]) => [symbol, parseInt(address, 16) | 1])),
  };
}
