/** The files in a board's Storage, and the room that they take. */

const HEADER_BYTES = 32;
const LONGEST_NAME = 28;
/** Espruino keeps a file that was made with `Storage.open` in chunks, and ends each chunk's name with its number. */
export const FIRST_CHUNK = '\x01';

export class FlashMemory {
  readonly totalBytes: number;
  private readonly files = new Map<string, string>();

  constructor(totalBytes: number) {
    this.totalBytes = totalBytes;
  }

  get names(): string[] {
    return [...this.files.keys()];
  }

  get usedBytes(): number {
    return [...this.files.values()].reduce((total, contents) => total + bytesTakenBy(contents), 0);
  }

  read(name: string): string | undefined {
    return this.files.get(storedName(name));
  }

  /** When there is no room, the file stays as it was. */
  write(name: string, contents: string): void {
    const before = this.read(name);
    const growth = bytesTakenBy(contents) - (before === undefined ? 0 : bytesTakenBy(before));
    if (this.usedBytes + growth > this.totalBytes) throw new Error('Unable to find or create file: Storage is full');
    this.files.set(storedName(name), contents);
  }

  erase(name: string): void {
    this.files.delete(storedName(name));
  }
}

function storedName(name: string): string {
  const text = String(name);
  const suffix = text.endsWith(FIRST_CHUNK) ? FIRST_CHUNK : '';
  return text.length > LONGEST_NAME ? text.slice(0, LONGEST_NAME - suffix.length) + suffix : text;
}

function bytesTakenBy(contents: string): number {
  return HEADER_BYTES + Math.ceil(contents.length / 4) * 4;
}
