/** The `Storage` module. */
import { types } from 'node:util';
import { FIRST_CHUNK, type FlashMemory } from '../hardware/flash-memory.ts';
import { bytesOf, textOf } from './bytes.ts';
import { formatCompact } from './format.ts';
import type { Machine } from './machine.ts';
import { parseRelaxedJson } from './relaxed-json.ts';

/** What flash memory holds until it is written. */
const ERASED = '\xff';

function isPlainObject(data: unknown): boolean {
  if (typeof data !== 'object' || data === null) return false;
  return !(Array.isArray(data) || ArrayBuffer.isView(data) || types.isArrayBuffer(data));
}

/** A file can be made at its full `size` and then filled in parts, each of which is written once. */
function writePart(flash: FlashMemory, name: string, text: string, offset = 0, size = 0): boolean {
  if (offset < 0 || size < 0) return false;
  if (!size && !text) throw new Error("Can't create zero length file");
  const file = offset ? flash.read(name) : ERASED.repeat(size || text.length);
  if (file === undefined) throw new Error('Unable to find or create file');
  const end = offset + text.length;
  if (end > file.length) throw new Error('Too much data for file size');
  if (file.slice(offset, end) !== ERASED.repeat(text.length))
    throw new Error('File already written with different data');
  flash.write(name, file.slice(0, offset) + text + file.slice(end));
  return true;
}

function list(flash: FlashMemory, pattern?: RegExp | string, filter?: { sf?: boolean }): string[] {
  const isOfKind = (name: string): boolean => filter?.sf === undefined || !filter.sf !== name.endsWith(FIRST_CHUNK);
  const matches = (name: string): boolean =>
    typeof pattern === 'string' ? name.includes(pattern) : !pattern || name.search(pattern) >= 0;
  return flash.names
    .filter(isOfKind)
    .map((name) => (filter?.sf ? name.slice(0, -FIRST_CHUNK.length) : name))
    .filter(matches);
}

function createFileClass(flash: FlashMemory): new (name: string, mode: string) => object {
  return class StorageFile {
    readonly name: string;
    readonly #mode: string;
    #offset = 0;

    constructor(name: string, mode: string) {
      if (!['r', 'w', 'a'].includes(mode)) throw new Error(`Invalid mode ${formatCompact(mode)}`);
      this.name = String(name);
      this.#mode = mode;
      if (mode === 'w') this.erase();
    }

    get #contents(): string {
      return flash.read(this.name + FIRST_CHUNK) ?? '';
    }

    read(length: number): string | undefined {
      if (this.#mode !== 'r') throw new Error("Can't read in this mode");
      const text = this.#contents.slice(this.#offset, this.#offset + Math.max(0, length));
      this.#offset += text.length;
      return text || undefined;
    }

    readLine(): string | undefined {
      const end = this.#contents.indexOf('\n', this.#offset);
      return this.read(end < 0 ? Infinity : end + 1 - this.#offset);
    }

    write(data: unknown): void {
      if (this.#mode === 'r') throw new Error("Can't write in this mode");
      if (String(data)) flash.write(this.name + FIRST_CHUNK, this.#contents + String(data));
    }

    getLength(): number {
      return this.#contents.length;
    }

    erase(): void {
      flash.erase(this.name + FIRST_CHUNK);
      this.#offset = 0;
    }
  };
}

export function createStorage({ hardware: { flash }, realm }: Machine): { Storage: object; StorageFile: object } {
  const File = createFileClass(flash);
  const getFree = (): number => flash.totalBytes - flash.usedBytes;
  const Storage = realm.exposeAll({
    read: (name: string, offset = 0, length = 0) =>
      flash.read(name)?.slice(offset, length > 0 ? offset + length : undefined),
    readJSON(name: string, noExceptions?: boolean): unknown {
      const text = flash.read(name);
      try {
        return text === undefined ? undefined : parseRelaxedJson(text);
      } catch (error) {
        if (noExceptions) return undefined;
        throw error;
      }
    },
    readArrayBuffer(name: string): ArrayBufferLike | undefined {
      const text = flash.read(name);
      return text === undefined ? undefined : Uint8Array.from(bytesOf(text)).buffer;
    },
    write: (name: string, data: unknown, offset?: number, size?: number) =>
      isPlainObject(data)
        ? writePart(flash, name, JSON.stringify(data))
        : writePart(flash, name, textOf(data), offset, size),
    writeJSON: (name: string, value: unknown) => writePart(flash, name, formatCompact(value)),
    open: (name: string, mode: string) => new File(name, mode),
    list: (pattern?: RegExp | string, filter?: { sf?: boolean }) => list(flash, pattern, filter),
    erase: (name: string) => flash.erase(name),
    eraseAll: () => flash.names.forEach((name) => flash.erase(name)),
    // An erased file's room is free at once here, so these have nothing to do.
    compact: () => undefined,
    optimise: () => undefined,
    getFree,
    getStats: () => ({
      totalBytes: flash.totalBytes,
      freeBytes: getFree(),
      fileBytes: flash.usedBytes,
      fileCount: flash.names.length,
      trashBytes: 0,
      trashCount: 0,
    }),
  });
  return { Storage, StorageFile: realm.exposeClass('StorageFile', File) };
}
