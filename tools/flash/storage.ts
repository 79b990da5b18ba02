import { UserError } from '../errors.ts';
import type { Repl } from '../link/repl.ts';
import { CHUNK_BYTES } from '../link/statements.ts';
import { crc32 } from './checksum.ts';

const STORAGE = 'require("Storage")';
const FILE_HEADER_BYTES = 32;
/** Files are padded to the flash's word, which is 8 bytes at most. */
const ALIGNMENT = 8;

/** Storage keeps a blank header after its last file, and on a Bangle.js the launcher's entry needs room too. */
export const SPARE_BYTES = 160;
/** Less than the smallest piece of a StorageFile. */
const STREAM_PIECE_BYTES = 256;

/**
 * A function for the board. It compacts first, because a compaction that the write set off would move the bytes that are
 * being read. It copies in pieces, because a write from external flash passes through the stack. The original is erased
 * only when the copy matches it, and a copy that does not is erased itself.
 */
const MOVE_FILE = `function(s,from,to){var size=s.read(from).length;s.erase(to);
if(s.getStats().freeBytes<size+${SPARE_BYTES})s.compact();
try{for(var at=0;at<size;at+=${CHUNK_BYTES}){E.kickWatchdog();s.write(to,s.read(from,at,Math.min(${CHUNK_BYTES},size-at)),at,size)}
if(E.CRC32(s.read(from))!=E.CRC32(s.read(to)))throw new Error("a bad copy of "+from)}catch(e){s.erase(to);throw e}
s.erase(from)}`;

/** Likewise for a StorageFile, the kind that `Storage.open` makes. */
const MOVE_STREAM = `function(s,from,to){var source=s.open(from,"r"),copy=s.open(to,"w"),piece;
try{while((piece=source.read(${STREAM_PIECE_BYTES}))!==undefined){E.kickWatchdog();copy.write(piece)}
if(source.getLength()!=copy.getLength())throw new Error("a bad copy of "+from)}catch(e){copy.erase();throw e}
source.erase()}`;

/** A StorageFile is listed under the name of its first piece. */
function isStream(listedName: string): boolean {
  return listedName.endsWith('\x01');
}

/** A name as a string in Espruino's source. It can hold any byte, and the REPL would act on some. */
function literal(name: string): string {
  const escape = (character: string): string => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return `"${name.replace(/[^ -~]|["\\]/g, escape)}"`;
}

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
    return summarise(this.repl, `${STORAGE}.read(${literal(name)})`);
  }

  /** What a write could use, counting the erased files that compaction would reclaim. */
  availableBytes(): Promise<number> {
    return this.repl.evaluate(`(function(s){return s.freeBytes+s.trashBytes})(${STORAGE}.getStats())`);
  }

  /** The names of all files, in the order in which they lie in flash. */
  list(): Promise<string[]> {
    return this.repl.evaluate(`${STORAGE}.list()`);
  }

  /** Compacts only if it must, because that wears the flash and is not safe against a power cut. */
  async makeRoom(bytes: number): Promise<void> {
    await this.repl.evaluate(`${STORAGE}.getStats().freeBytes<${bytes + SPARE_BYTES}&&${STORAGE}.compact()`);
  }

  /** Closes the gaps that erased files have left. Says whether it could. */
  compact(): Promise<boolean> {
    return this.repl.evaluate(`${STORAGE}.compact(),${STORAGE}.getStats().trashBytes==0`);
  }

  async read(name: string, summary: FileSummary, onProgress: (bytes: number) => void): Promise<Buffer> {
    const chunks: Buffer[] = [];
    for (let offset = 0; offset < summary.size; offset += CHUNK_BYTES) {
      const length = Math.min(CHUNK_BYTES, summary.size - offset);
      const base64 = await this.repl.evaluate<string>(`btoa(${STORAGE}.read(${literal(name)},${offset},${length}))`);
      chunks.push(Buffer.from(base64, 'base64'));
      onProgress(offset + length);
    }
    const contents = Buffer.concat(chunks);
    if (!matches(summary, contents)) throw new UserError(`The copy of ${name} does not match the board's checksum.`);
    return contents;
  }

  async write(name: string, text: string): Promise<void> {
    await this.repl.evaluate(`${STORAGE}.write(${literal(name)},${JSON.stringify(text)})`);
  }

  /** Storage cannot rename. The copy is one statement, so a cut link cannot stop it half-way. */
  async move(from: string, to: string): Promise<void> {
    await this.repl.evaluate(`(${MOVE_FILE})(${STORAGE},${literal(from)},${literal(to)})`);
  }

  /**
   * Writes a file again, and so behind all others, by way of a file named `spare`. At every moment one of the two is
   * whole. Returns false, having changed nothing, if there is no room for the copy.
   */
  rewrite(name: string, spare: string): Promise<boolean> {
    const [mover, from, to] = isStream(name)
      ? [MOVE_STREAM, name.slice(0, -1), spare.slice(0, -1)]
      : [MOVE_FILE, name, spare];
    const rewriter = `function(s,move,name,spare){try{move(s,name,spare)}catch(e){return false}move(s,spare,name);return true}`;
    return this.repl.evaluate(`(${rewriter})(${STORAGE},${mover},${literal(from)},${literal(to)})`);
  }

  async erase(name: string): Promise<void> {
    await this.repl.evaluate(`${STORAGE}.erase(${literal(name)})`);
  }
}
