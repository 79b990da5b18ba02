import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { UserError } from '../errors.ts';
import { serveConsole } from '../link/console-server.ts';
import type { Identity } from './identify.ts';
import { Relay } from './relay.ts';
import type { Target } from './target.ts';

const SCRIPT_FILE = 'upload.js';
const BOARD_FILE = 'board.json';
const CLI_BLOCK_BYTES = 512;
/** The CLI writes to a socket that takes everything at once, so its time does not depend on the board's port. */
const CLI_LIMIT_MS = 120_000;

/** Blanks every address that the CLI has by default, so that it has nowhere to go but the port that it is given. */
export const OFFLINE_SETTINGS = {
  MODULE_URL: '',
  BOARD_JSON_URL: '',
  COMPILATION: false,
  COMPILATION_URL: '',
  WEBSOCKET_URL: '',
  // One level of each sends the code to a web service.
  MINIFICATION_LEVEL: '',
  MODULE_MINIFICATION_LEVEL: '',
};

const SETTINGS = {
  ...OFFLINE_SETTINGS,
  RESET_BEFORE_SEND: false,
  SAVE_ON_SEND: 0,
  STORE_LINE_NUMBERS: false,
  // The CLI's side is a socket, so it need not wait. The relay paces what goes to the board.
  SERIAL_THROTTLE_SEND: 2,
  STORAGE_UPLOAD_METHOD: 1,
};

/** The package carries a copy of the CLI in `dist/`. Run from its source, Tickwork has the npm package instead. */
export function findEspruinoCli(): string {
  const copy = fileURLToPath(new URL('../../espruino-cli/bin/espruino-cli.js', import.meta.url));
  return existsSync(copy) ? copy : createRequire(import.meta.url).resolve('espruino/bin/espruino-cli.js');
}

export function configArguments(settings: Record<string, string | number | boolean>): string[] {
  return Object.entries(settings).flatMap(([key, value]) => ['--config', `${key}=${value}`]);
}

/**
 * Sends statements with the Espruino CLI. The CLI exits 0 whatever happens and opens only the ports that it can list, so
 * it talks to a loopback relay, and the caller keeps the link: to count bytes, to see a cut, and to check the result.
 */
export async function sendWithEspruinoCli({ repl, identity, reporter }: Target, statements: string[]): Promise<void> {
  const script = padded(statements.join('\n'));
  const folder = await mkdtemp(join(tmpdir(), 'tickwork-'));
  const relay = new Relay(repl, (bytes) => reporter.progress('Uploading', Math.min(1, bytes / script.length)));
  const server = await serveConsole(relay);
  try {
    await writeFile(join(folder, SCRIPT_FILE), script);
    await writeFile(join(folder, BOARD_FILE), describeForCli(identity));
    await runCli(folder, server.address, relay.failed);
    await relay.drained();
  } finally {
    relay.close();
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

async function runCli(folder: string, address: string, failure: Promise<never>): Promise<void> {
  const settings = configArguments(SETTINGS);
  const args = [
    findEspruinoCli(),
    SCRIPT_FILE,
    '--quiet',
    '--no-ble',
    '--board',
    BOARD_FILE,
    '--port',
    address,
    ...settings,
  ];
  const child = spawn(process.execPath, args, {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'pipe'],
    timeout: CLI_LIMIT_MS,
  });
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
