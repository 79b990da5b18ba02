const RAM = 0x2000_0000;
/** Each flat string has this much of the address space to itself, so that an overrun never lands in another. */
const SPACE_BITS = 14;
const SPACES = 0x10000;
/** A flat string is aligned to four bytes, and no better. */
const MARGIN = 4;

/** Bytes in one piece. It has an address only from when that is asked for until it is next moved. */
export class FlatString {
  readonly view: DataView;
  address = 0;

  constructor(bytes: Uint8Array) {
    this.view = new DataView(Uint8Array.from(bytes).buffer);
  }

  get length(): number {
    return this.view.byteLength;
  }
}

/** The bus of the processor. It refuses an access that is not aligned, or that lies outside every flat string. */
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

  readUint8 = (address: number) => this.viewAt(address, 1).getUint8(offsetOf(address));
  readUint16 = (address: number) => this.viewAt(address, 2).getUint16(offsetOf(address), true);
  readUint32 = (address: number) => this.viewAt(address, 4).getUint32(offsetOf(address), true);
  writeUint8 = (address: number, value: number) => this.viewAt(address, 1).setUint8(offsetOf(address), value);
  writeUint16 = (address: number, value: number) => this.viewAt(address, 2).setUint16(offsetOf(address), value, true);
  writeUint32 = (address: number, value: number) => this.viewAt(address, 4).setUint32(offsetOf(address), value, true);

  readText(address: number): string {
    let text = '';
    for (let code; (code = this.readUint8(address++));) text += String.fromCharCode(code);
    return text;
  }

  private viewAt(address: number, size: number): DataView {
    const view = this.spaces[(address - RAM) >> SPACE_BITS]?.view;
    const offset = offsetOf(address);
    if (view && !(address & (size - 1)) && offset >= 0 && offset + size <= view.byteLength) return view;
    throw new Error(`an access of ${size} bytes at 0x${(address >>> 0).toString(16)}`);
  }
}

function offsetOf(address: number): number {
  return (address & ((1 << SPACE_BITS) - 1)) - MARGIN;
}
