import type { Execution } from './execution.ts';
import { doubleOf, floatOf, integerOf, wordsOf } from './thumb/conversions.ts';
import { createExports } from './thumb/exports.ts';
import { FlatString, Memory } from './thumb/memory.ts';
import { Processor } from './thumb/processor.ts';
import { Variables } from './thumb/variables.ts';

type Part = string | FlatString | { data: number; count: number };

interface Routine {
  offset: number;
  code?: FlatString;
  returns: string;
  parameters: string[];
  takesThis: boolean;
}

const TYPES = ['void', 'JsVar', 'double', 'bool', 'int'];
const MOST_ARGUMENTS = 4;

function bytesOf(part: Part): Uint8Array {
  if (typeof part === 'string') return Buffer.from(part, 'latin1');
  return part instanceof FlatString ? new Uint8Array(part.view.buffer) : new Uint8Array(part.count).fill(part.data);
}

/** A signature has 16 bits. A fifth argument of type `JsVar` sets the last, which asks for `this`. */
function parseSignature(signature: string) {
  const [returns, ...types] = signature.match(/\w+/g)!;
  const fifth = types[MOST_ARGUMENTS] ?? 'void';
  if (![returns, ...types].every((type) => TYPES.includes(type)) || !['void', 'JsVar'].includes(fifth)) {
    throw new Error(`Error Parsing signature ${signature}`);
  }
  const count = [...types.slice(0, MOST_ARGUMENTS), 'void'].indexOf('void');
  return { returns, parameters: types.slice(0, count), takesThis: fifth === 'JsVar' };
}

/**
 * What Espruino offers to machine code, over a stand-in processor and with no firmware. It is stricter than a
 * board: a stray access, a spoiled register, too much stack or a pointer that is not locked is a fault, and a flat
 * string that is not locked moves whenever it could. After a fault every call throws, so no `catch` can hide one.
 */
export class ThumbMachine {
  /** Espruino's globals for machine code. `exportsAddress` is `process.env.EXPTR`. */
  readonly globals;
  readonly exportsAddress: number;
  private readonly memory = new Memory();
  private readonly variables = new Variables((value) => value instanceof FlatString && this.memory.noteUnlocked(value));
  private readonly processor: Processor;
  private readonly execution: Execution;
  private readonly table: FlatString;
  private readonly routines = new WeakMap<object, Routine>();
  private depth = 0;
  private fault?: unknown;

  constructor(execution: Execution) {
    const { memory } = this;
    const exported = createExports(memory, this.variables, execution);
    const addresses = Uint32Array.from(exported, (_, index) => Processor.addressOfFunction(index));
    this.execution = execution;
    this.processor = new Processor(memory, exported);
    this.table = new FlatString(new Uint8Array(addresses.buffer));
    this.exportsAddress = memory.addressOf(this.table);
    this.globals = {
      atob,
      peek32: (address: number) => memory.readUint32(address),
      poke8: (address, text) => bytesOf(text).forEach((byte, index) => memory.writeUint8(address + index, byte)),
      poke32: (address: number, value: number) => memory.writeUint32(address, value),
      E: {
        nativeCall: (offset, signature, code) => this.bind({ offset, code, ...parseSignature(signature) }),
        getAddressOf: (string) => (string instanceof FlatString ? memory.addressOf(string) : 0),
        defrag: () => this.defragment(),
        toFlatString: (...parts: Part[]) => {
          // The firmware defragments when it finds no room in one piece.
          this.defragment();
          return new FlatString(Buffer.concat(parts.map(bytesOf)));
        },
      },
    };
  }

  /** The value of each lock that machine code holds. */
  get locked(): unknown[] {
    if (this.fault) throw this.fault;
    return this.variables.locked;
  }

  /** The most stack that one routine has used, in bytes. */
  get deepestStack(): number {
    return this.processor.deepestStack;
  }

  /** Any statement of the application's could defragment, and one can come between any two of ours. */
  betweenStatements(): void {
    if (!this.depth) this.defragment();
  }

  /** As `setWatch` with `irq` does, it keeps the address that the routine has now. */
  interruptHandler(bound: object): (level: boolean) => void {
    const entry = this.entryOf(this.routines.get(bound)!);
    return (level) => void this.strictly(() => this.processor.call(entry, [Number(level)]));
  }

  private defragment(): void {
    this.memory.defragment(this.staysPut);
  }

  private readonly staysPut = (string: FlatString): boolean =>
    string === this.table || string === this.processor.stack || this.variables.isLocked(string);

  private entryOf({ offset, code }: Routine): number {
    return offset + (code ? this.memory.addressOf(code) : 0);
  }

  private bind(routine: Routine) {
    const call = (self: unknown, values: unknown[]) => {
      const result = this.strictly(() => this.call(routine, self, values));
      this.execution.rethrow();
      return result;
    };
    function bound(this: unknown, ...values: unknown[]) {
      return call(this, values);
    }
    this.routines.set(bound, routine);
    return bound;
  }

  private strictly<Result>(run: () => Result): Result {
    if (this.fault) throw this.fault;
    this.depth++;
    try {
      const result = run();
      if (this.fault) throw this.fault;
      return result;
    } catch (error) {
      throw (this.fault ??= error);
    } finally {
      this.depth--;
    }
  }

  private call(routine: Routine, self: unknown, values: unknown[]): unknown {
    const words: number[] = [];
    const lent: number[] = [];
    const lend = (value: unknown) => words.push(lent[lent.push(this.variables.give(value)) - 1]);
    if (routine.takesThis) lend(self);
    routine.parameters.forEach((type, index) => {
      const value = values[index];
      if (type === 'JsVar') lend(value);
      else if (type !== 'double') words.push(type === 'bool' ? Number(!!value) : integerOf(value));
      // A double takes an even pair of words.
      else words.push(...(words.length % 2 ? [0] : []), ...wordsOf(floatOf(value)));
    });
    const [low, high] = this.processor.call(this.entryOf(routine), words);
    const result = this.resultOf(routine.returns, low, high);
    for (const pointer of lent) this.variables.take(pointer);
    return result;
  }

  private resultOf(type: string, low: number, high: number): unknown {
    if (type === 'JsVar') return this.variables.take(low);
    if (type === 'double') return doubleOf(low, high);
    if (type === 'bool') return !!(low & 0xff);
    return type === 'int' ? low | 0 : undefined;
  }
}
