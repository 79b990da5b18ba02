// The places from which modules come: addresses on the web, and folders.
import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf, UserError } from '../errors.ts';

/** Where the Espruino CLI and the Web IDE look, in this order. */
export const DEFAULT_ADDRESSES = ['https://www.espruino.com/modules', 'https://banglejs.com/apps/modules'];

const MAX_BYTES = 1024 * 1024;
const TIME_LIMIT_SECONDS = 30;
const NOT_THERE = [404, 410];

export interface Origin {
  /** As the user would write it. */
  readonly name: string;
  /** The contents of a file, or nothing if there is no such file. Any other failure throws. */
  read(file: string): Promise<Buffer | undefined>;
}

export async function openOrigin(place: string): Promise<Origin> {
  if (/^https?:/i.test(place)) return webOrigin(place);
  const folder = /^file:/i.test(place) && URL.canParse(place) ? fileURLToPath(place) : place;
  if ((await stat(folder).catch(() => undefined))?.isDirectory()) return folderOrigin(folder);
  throw new UserError(`"${place}" is neither a folder nor an address that begins with http:// or https://.`);
}

export function folderOrigin(folder: string): Origin {
  return {
    name: folder,
    async read(file): Promise<Buffer | undefined> {
      const path = join(folder, file);
      try {
        checkSize((await stat(path)).size);
        return await readFile(path);
      } catch (error) {
        if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
        throw new UserError(`Cannot read ${path}: ${messageOf(error)}.`);
      }
    },
  };
}

function webOrigin(address: string): Origin {
  if (!URL.canParse(address)) throw new UserError(`"${address}" is not a valid address.`);
  return {
    name: address,
    async read(file): Promise<Buffer | undefined> {
      const url = new URL(address);
      url.pathname = `${url.pathname.replace(/\/+$/, '')}/${file}`;
      try {
        return await download(url);
      } catch (error) {
        throw new UserError(`Cannot download ${url}: ${reasonOf(error as Error)}.`);
      }
    },
  };
}

async function download(url: URL): Promise<Buffer | undefined> {
  const response = await fetch(url, { signal: AbortSignal.timeout(TIME_LIMIT_SECONDS * 1000) });
  if (!response.ok) {
    await response.body?.cancel();
    if (NOT_THERE.includes(response.status)) return undefined;
    throw new Error(`the server answered ${response.status} ${response.statusText}`.trimEnd());
  }
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of response.body ?? []) {
    checkSize((bytes += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function checkSize(bytes: number): void {
  if (bytes > MAX_BYTES) throw new Error('it is larger than 1 MB, which no module for a board is');
}

/** Node's own message is only "fetch failed". */
function reasonOf(error: Error): string {
  if (error.name === 'TimeoutError') return `it did not arrive within ${TIME_LIMIT_SECONDS} s`;
  const cause = error.cause as NodeJS.ErrnoException | undefined;
  return cause?.message || cause?.code || error.message;
}
