import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { configArguments, findEspruinoCli, OFFLINE_SETTINGS } from '../../tools/flash/espruino-cli.ts';
import { type Console, serveConsole } from '../../tools/link/console-server.ts';

/** Sends a file to RAM as a user would, with the Espruino CLI alone. It looks for modules in `modulesFolder`, and never on the web. */
export async function uploadWithEspruinoCli(
  board: Console,
  file: string,
  cwd: string,
  modulesFolder = '',
): Promise<void> {
  writeFileSync(join(cwd, 'board.json'), '{"info":{"binary_version":"2v29","builtin_modules":["Storage"]}}');
  const server = await serveConsole({
    onData: (listener) => board.onData(listener),
    // The CLI sends Ctrl-C when a busy host is slow to give the prompt, and that ends the Linux interpreter.
    write: (text) => board.write(text.replaceAll('\x03', '')),
  });
  const settings = configArguments({ ...OFFLINE_SETTINGS, MODULE_URL: modulesFolder });
  const args = [findEspruinoCli(), file, '--no-ble', '--board', 'board.json', ...settings, '--port', server.address];
  await promisify(execFile)(process.execPath, args, { cwd }).finally(() => server.close());
}
