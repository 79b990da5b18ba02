import { UserError } from '../errors.ts';
import type { Repl } from '../link/repl.ts';
import { CHUNK_BYTES } from '../link/statements.ts';
import { crc32 } from './checksum.ts';

const STORAGE = 'require("Storage")';
const FILE_HEADER_BYTES = 32;
/** Files are padded to the flash's word, which is 8 bytes at most. */
const ALIGNMENT = 8;

export interface FileSummary {
  readonly size: number;
  readonly checksum: number;
}

/** The Storage that a file of this size takes. */
export function footprint(size: number): number {
  return FILE_HEADER_BYTES + Math.ceil(size / ALIGNMENT) * ALIGNMENT;
}

/** The size and checksum of the string that an expression gives, worked out on the board. */
export async function summarise(repl: Repl, expression: string): Promise<FileSummary | undefined> {
  const summarizer = 'function(s){return s===undefined?null:{size:s.length,checksum:E.CRC32(s)}}';
  const summary = await repl.evaluate<FileSummary | null>(`(${summarizer})(${expression})`);
  return summary ? { size: summary.size, checksum: summary.checksum >>> 0 } : undefined;
}

export function matches(summary: FileSummary | undefined, contents: Buffer): boolean {
  return summary?.size === contents.length && summary.checksum === crc32(contents);
}

/** A board's Storage, reached through its REPL. */
export class BoardStorage {
  private readonly repl: Repl;

  constructor(repl: Repl) {
    this.repl = repl;
  }

  summarise(name: string): Promise<FileSummary | undefined> {
    return summarise(this.repl, `${STORAGE}.read(${JSON.stringify(name)})`);
  }

  /** What a write could use, counting the erased files that compaction would reclaim. */
  availableBytes(): Promise<number> {
    return this.repl.evaluate(`(function(s){return s.freeBytes+s.trashBytes})(${STORAGE}.getStats())`);
  }

  /** Compacts only if it must, because that wears the flash and is not safe against a power cut. */
  async makeRoom(bytes: number): Promise<void> {
    await this.repl.evaluate(`${STORAGE}.getStats().freeBytes<${bytes}&&${STORAGE}.compact()`);
  }

  async read(name: string, summary: FileSummary, onProgress: (bytes: number) => void): Promise<Buffer> {
    const chunks: Buffer[] = [];
    for (let offset = 0; offset < summary.size; offset += CHUNK_BYTES) {
      const length = Math.min(CHUNK_BYTES, summary.size - offset);
      const base64 = await this.repl.evaluate<string>(
        `btoa(${STORAGE}.read(${JSON.stringify(name)},${offset},${length}))`,
      );
      chunks.push(Buffer.from(base64, 'base64'));
      onProgress(offset + length);
    }
    const contents = Buffer.concat(chunks);
    if (!matches(summary, contents)) throw new UserError(`The copy of ${name} does not match the board's checksum.`);
    return contents;
  }

  async write(name: string, text: string): Promise<void> {
    await this.repl.evaluate(`${STORAGE}.write(${JSON.stringify(name)},${JSON.stringify(text)})`);
  }

  /**
   * Storage cannot rename. The copy is one statement, so a cut link cannot stop it half-way, and goes in pieces, because
   * a write from external flash passes through the stack.
   */
  async move(from: string, to: string): Promise<void> {
    const mover = `function(s,from,to){var size=s.read(from).length;s.erase(to);
for(var at=0;at<size;at+=${CHUNK_BYTES})s.write(to,s.read(from,at,Math.min(${CHUNK_BYTES},size-at)),at,size);s.erase(from)}`;
    await this.repl.evaluate(`(${mover})(${STORAGE},${JSON.stringify(from)},${JSON.stringify(to)})`);
  }

  async erase(name: string): Promise<void> {
    await this.repl.evaluate(`${STORAGE}.erase(${JSON.stringify(name)})`);
  }
}
