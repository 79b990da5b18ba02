/** Espruino's count has four bits, and one that reaches this never comes down again. */
const STUCK_LOCKS = 15;
/** Pointers lie outside memory, because machine code must not look inside a `JsVar`. */
const FIRST_POINTER = 0x1000_0000;

/** A variable's name, which holds a value. */
export class Name {
  value: unknown;

  constructor(value?: unknown) {
    this.value = value;
  }
}

/** The values that machine code has a pointer to. A pointer is good while it is locked, and is never given out again. */
export class Variables {
  private readonly cells = new Map<number, { value: unknown; locks: number }>();
  private readonly pointers = new Map<unknown, number>();
  private lastPointer = FIRST_POINTER;
  private readonly onFree: (value: unknown) => void;

  constructor(onFree: (value: unknown) => void) {
    this.onFree = onFree;
  }

  /** The value of each lock that is held. */
  get locked(): unknown[] {
    return [...this.cells.values()].flatMap(({ value, locks }) => Array(locks).fill(value));
  }

  isLocked = (value: unknown): boolean => this.pointers.has(value);

  /** Returns a locked pointer, which is null for `undefined`. */
  give(value: unknown): number {
    if (value === undefined) return 0;
    const known = this.pointers.get(value);
    if (known) return this.lock(known);
    this.cells.set(++this.lastPointer, { value, locks: 1 });
    if (Object(value) === value) this.pointers.set(value, this.lastPointer);
    return this.lastPointer;
  }

  read(pointer: number): unknown {
    return pointer ? this.cellAt(pointer).value : undefined;
  }

  /** Reads a value, and gives up one lock on it. */
  take(pointer: number): unknown {
    if (!pointer) return undefined;
    const cell = this.cellAt(pointer);
    if (--cell.locks) return cell.value;
    this.cells.delete(pointer);
    this.pointers.delete(cell.value);
    this.onFree(cell.value);
    return cell.value;
  }

  lock(pointer: number): number {
    if (pointer && ++this.cellAt(pointer).locks >= STUCK_LOCKS) throw new Error('a value is locked for good');
    return pointer;
  }

  private cellAt(pointer: number) {
    const cell = this.cells.get(pointer);
    if (!cell) throw new Error(`0x${pointer.toString(16)} is no locked value`);
    return cell;
  }
}
