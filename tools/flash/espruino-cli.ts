import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { UserError } from '../errors.ts';
import { type Console, serveConsole } from '../link/console-server.ts';
import type { Link } from '../link/link.ts';
import type { Identity } from './identify.ts';

const CLI_PATH = createRequire(import.meta.url).resolve('espruino/bin/espruino-cli.js');
const SCRIPT_FILE = 'upload.js';
const BOARD_FILE = 'board.json';
const CONTROL_C = '\x03';
/** The CLI waits after a write to flash, but a slow port's backlog would swallow that wait. */
const LINE_PAUSE_MS = 50;
const STALL_LIMIT_MS = 60_000;
const CLI_BLOCK_BYTES = 512;

const SETTINGS = {
  RESET_BEFORE_SEND: false,
  SAVE_ON_SEND: 0,
  STORE_LINE_NUMBERS: false,
  MODULE_URL: '',
  // The CLI's side is a socket. The link paces what goes to the board.
  SERIAL_THROTTLE_SEND: 2,
};

/**
 * Sends statements with the Espruino CLI. The CLI exits 0 whatever happens and opens only the ports that it can list, so
 * it talks to a loopback relay, and the caller keeps the link: to count bytes, to see a cut, and to check the result.
 */
export async function sendWithEspruinoCli(
  link: Link,
  identity: Identity,
  statements: readonly string[],
  onProgress: (fraction: number) => void,
): Promise<void> {
  const script = padded(statements.join('\n'));
  const folder = await mkdtemp(join(tmpdir(), 'tickwork-'));
  const stalled = new AbortController();
  const stallLimit = setTimeout(() => stalled.abort(), STALL_LIMIT_MS);
  const relay = createRelay(link, (bytes) => {
    stallLimit.refresh();
    onProgress(Math.min(1, bytes / script.length));
  });
  const server = await serveConsole(relay);
  try {
    await writeFile(join(folder, SCRIPT_FILE), script);
    await writeFile(join(folder, BOARD_FILE), describeForCli(identity));
    const stall = once(stalled.signal, 'abort').then(() =>
      Promise.reject(new UserError(`The upload to ${link.port} stalled.`)),
    );
    const failure = Promise.race([link.lost, stall]);
    await runCli(folder, server.address, failure);
    await Promise.race([relay.flushed(), failure]);
  } finally {
    clearTimeout(stallLimit);
    await server.close();
    await rm(folder, { recursive: true, force: true });
  }
}

/** The CLI never exits after an upload that fits in one of its blocks. It drops comments, so the padding is a string. */
function padded(script: string): string {
  return script.length > CLI_BLOCK_BYTES ? script : `${script}\n"${'.'.repeat(CLI_BLOCK_BYTES)}";`;
}

/** Given this, the CLI has no need to ask the web about the board or about a module. */
function describeForCli({ firmwareId, version }: Identity): string {
  return JSON.stringify({ BOARD: firmwareId, info: { binary_version: version, builtin_modules: ['Storage'] } });
}

function createRelay(link: Link, onSent: (totalBytes: number) => void): Console & { flushed(): Promise<void> } {
  let backlog = Promise.resolve();
  let totalBytes = 0;
  const forward = async (piece: string): Promise<void> => {
    await link.write(piece);
    onSent((totalBytes += piece.length));
    if (piece.endsWith('\n')) await delay(LINE_PAUSE_MS);
  };
  return {
    write(text): void {
      // The CLI sends Ctrl-C twice if a prompt is slow to come, which ends the Linux interpreter. The board is idle anyway.
      for (const piece of text.replaceAll(CONTROL_C, '').split(/(?<=\n)/)) backlog = backlog.then(() => forward(piece));
      // A failed write shows as a lost link.
      backlog.catch(() => undefined);
    },
    onData: (listener) => link.onData(listener),
    flushed: () => backlog,
  };
}

async function runCli(folder: string, address: string, failure: Promise<never>): Promise<void> {
  const settings = Object.entries(SETTINGS).flatMap(([key, value]) => ['--config', `${key}=${value}`]);
  const args = [CLI_PATH, SCRIPT_FILE, '--quiet', '--no-ble', '--board', BOARD_FILE, '--port', address, ...settings];
  const child = spawn(process.execPath, args, { cwd: folder, stdio: ['ignore', 'ignore', 'pipe'] });
  let complaints = '';
  child.stderr.on('data', (text: Buffer) => (complaints += text.toString()));
  const ended = once(child, 'close');
  try {
    await Promise.race([ended, failure]);
  } finally {
    child.kill();
    await ended;
  }
  if (child.exitCode !== 0) throw new UserError(`The Espruino CLI failed: ${complaints.trim().replace(/\s+/g, ' ')}`);
}
