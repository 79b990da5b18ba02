const RAM = 0x2000_0000;
/** Each flat string has this much of the address space to itself, so that an overrun never lands in another. */
const SPACE_BITS = 14;
const SPACES = 0x10000;
/** A flat string is aligned to four bytes, and no better. */
const MARGIN = 4;

/** Bytes in one piece. It has an address only from when that is asked for until it is next moved. */
export class FlatString {
  readonly view: DataView;
  readonly length: number;
  address = 0;
  /** Marks each byte that has been run as code. */
  private code?: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.view = new DataView(Uint8Array.from(bytes).buffer);
    this.length = bytes.length;
  }

  /** Code is translated once, so it must not change afterwards. */
  protect(offset: number, bytes: number): void {
    (this.code ??= new Uint8Array(this.length)).fill(1, offset, offset + bytes);
  }

  isProtected(offset: number, bytes: number): boolean {
    return this.code !== undefined && (this.code[offset] | this.code[offset + bytes - 1]) !== 0;
  }
}

/** The bus of the processor. It refuses an access that is not aligned or lies outside every flat string, and a write to code. */
export class Memory {
  private readonly spaces = new Array<FlatString | undefined>(SPACES).fill(undefined);
  /** Those that may have lost their lock since the last move. */
  private readonly loose = new Set<FlatString>();
  private lastSpace = 0;

  addressOf(string: FlatString): number {
    if (string.address) return string.address;
    if (string.length + MARGIN > 1 << SPACE_BITS) throw new Error(`a flat string of ${string.length} bytes`);
    do this.lastSpace = (this.lastSpace + 1) % SPACES;
    while (this.spaces[this.lastSpace]);
    this.spaces[this.lastSpace] = string;
    this.loose.add(string);
    return (string.address = RAM + (this.lastSpace << SPACE_BITS) + MARGIN);
  }

  noteUnlocked(string: FlatString): void {
    if (string.address) this.loose.add(string);
  }

  /** Every string that is not locked loses its address. */
  defragment(isLocked: (string: FlatString) => boolean): void {
    if (!this.loose.size) return;
    for (const string of this.loose) {
      if (isLocked(string)) continue;
      this.spaces[(string.address - RAM) >> SPACE_BITS] = undefined;
      string.address = 0;
    }
    this.loose.clear();
  }

  readUint8(address: number): number {
    return this.stringAt(address, 1).view.getUint8(offsetOf(address));
  }

  readUint16(address: number): number {
    return this.stringAt(address, 2).view.getUint16(offsetOf(address), true);
  }

  readUint32(address: number): number {
    return this.stringAt(address, 4).view.getUint32(offsetOf(address), true);
  }

  writeUint8(address: number, value: number): void {
    this.writableAt(address, 1).setUint8(offsetOf(address), value);
  }

  writeUint16(address: number, value: number): void {
    this.writableAt(address, 2).setUint16(offsetOf(address), value, true);
  }

  writeUint32(address: number, value: number): void {
    this.writableAt(address, 4).setUint32(offsetOf(address), value, true);
  }

  readText(address: number): string {
    let text = '';
    for (let code; (code = this.readUint8(address++));) text += String.fromCharCode(code);
    return text;
  }

  /** The string that holds `size` bytes at an address. */
  stringAt(address: number, size: number): FlatString {
    const string = this.spaces[(address - RAM) >> SPACE_BITS];
    const offset = offsetOf(address);
    if (string && !(address & (size - 1)) && offset >= 0 && offset + size <= string.length) return string;
    throw refusal(`an access of ${size} bytes`, address);
  }

  private writableAt(address: number, size: number): DataView {
    const string = this.stringAt(address, size);
    if (string.isProtected(offsetOf(address), size)) throw refusal('a write to code', address);
    return string.view;
  }
}

function refusal(what: string, address: number): Error {
  return new Error(`${what} at 0x${(address >>> 0).toString(16)}`);
}

function offsetOf(address: number): number {
  return (address & ((1 << SPACE_BITS) - 1)) - MARGIN;
}
