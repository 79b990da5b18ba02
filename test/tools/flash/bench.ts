import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestContext } from 'vitest';
import { findBoard } from '../../../tools/boards.ts';
import { flash, type FlashOptions } from '../../../tools/flash/flash.ts';
import { type Console, serveConsole } from '../../../tools/link/console-server.ts';
import { openLink } from '../../../tools/link/link.ts';
import { type Patience, Repl } from '../../../tools/link/repl.ts';
import { MockBoard, type MockBoardOptions } from '../../support/mock-board.ts';

export const OLD = 'var old = "\xb5\x00\xff\x11\x13\x03";';
export const NEW = `var fresh = true;${' '.repeat(2000)}`;

interface BenchOptions extends MockBoardOptions {
  patience?: Partial<Patience>;
  cable?: (mock: MockBoard) => Console;
}

/** A mock Espruino Pico that has `OLD` saved, and a link to it. Safe in concurrent tests. */
export async function setUp(context: TestContext, { patience, cable, ...options }: BenchOptions = {}) {
  const mock = new MockBoard({ files: { '.bootcde': OLD }, ...options });
  const server = await serveConsole(cable?.(mock) ?? mock);
  const repl = new Repl(await openLink(server.address), { probationMs: 0, ...patience });
  context.onTestFinished(() => repl.link.close().then(() => server.close()));
  const folder = mkdtempSync(join(tmpdir(), 'tickwork test-'));
  context.onTestFinished(() => rmSync(folder, { recursive: true }));
  const backupsFolder = join(folder, 'backups');
  const notes: string[] = [];
  const reporter = { note: (note: string) => void notes.push(note), progress: () => undefined };
  const send = (overrides: Partial<FlashOptions> = {}) =>
    flash(repl, { code: NEW, board: findBoard('pico'), backupsFolder, reporter, ...overrides });
  return { mock, server, repl, folder, backupsFolder, notes, send };
}
