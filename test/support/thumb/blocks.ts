// Runs of instructions, compiled to JavaScript functions. They are many times quicker than the decoder of rp2040js.
import { jump, translate } from './instructions.ts';
import type { FlatString, Memory } from './memory.ts';

export type Flags = Record<'N' | 'Z' | 'C' | 'V', boolean>;

export interface StackMeter {
  /** The least value that the stack pointer has had. */
  lowest: number;
}

/** Runs the instructions at `base`, and leaves the address of the next one in the program counter. */
export type Block = (base: number, registers: Int32Array, flags: Flags, memory: Memory, meter: StackMeter) => void;

const LONGEST_BLOCK_BYTES = 128;

/** A block does not depend on its address, so every machine with the same code shares it. */
const compiled = new Map<string, Block>();

/** The blocks of one flat string, each compiled when it is first asked for. */
export class Blocks {
  readonly string: FlatString;
  private readonly known: (Block | null | undefined)[];

  constructor(string: FlatString) {
    this.string = string;
    this.known = new Array<undefined>(string.length >> 1).fill(undefined);
  }

  /** Gives null if the instruction at the offset has no translation. */
  at(offset: number): Block | null {
    const block = this.known[offset >> 1];
    return block === undefined ? (this.known[offset >> 1] = compileAt(this.string, offset)) : block;
  }
}

function compileAt(string: FlatString, start: number): Block | null {
  const halfword = (at: number): number => (at + 2 <= string.length ? string.view.getUint16(at, true) : -1);
  const statements: string[] = [];
  let bytes = 0;
  for (let isLast: boolean | undefined; !isLast && bytes < LONGEST_BLOCK_BYTES;) {
    const instruction = translate(halfword(start + bytes), halfword(start + bytes + 2), bytes);
    if (!instruction) break;
    statements.push(instruction.text);
    bytes += instruction.bytes;
    isLast = instruction.isLast;
  }
  if (bytes === 0) return null;
  string.protect(start, bytes);
  return compile(`${statements.join('\n')} ${jump(`base + ${bytes}`)}`);
}

function compile(statements: string): Block {
  let block = compiled.get(statements);
  if (!block) {
    const body = `let { N: n, Z: z, C: c, V: v } = flags, x = 0, y = 0, t = 0;
      block: { ${statements} }
      flags.N = n; flags.Z = z; flags.C = c; flags.V = v;`;
    compiled.set(statements, (block = new Function('base', 'r', 'flags', 'memory', 'meter', body) as Block));
  }
  return block;
}
