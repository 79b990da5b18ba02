import { setImmediate as nextTurn } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { type ConsoleServer, serveConsole } from '../../../tools/link/console-server.ts';
import { findPort } from '../../../tools/link/find-port.ts';
import { splitLines } from '../../../tools/link/lines.ts';
import { type Link, openLink } from '../../../tools/link/link.ts';
import { Repl } from '../../../tools/link/repl.ts';
import { MockBoard } from '../../support/mock-board.ts';
import { hasSocat, openPseudoTerminal } from '../../support/pseudo-terminal.ts';

async function serve(mock = new MockBoard()): Promise<ConsoleServer> {
  const server = await serveConsole(mock);
  onTestFinished(() => server.close());
  return server;
}

async function open(port: string): Promise<Link> {
  const link = await openLink(port);
  onTestFinished(() => link.close());
  return link;
}

test('lines lose the prompt and terminal codes, however they are fragmented', () => {
  const lines: string[] = [];
  [...'>\r\x1b[Jone\r\n>\x08 \x08two\r\n\x13> three\x11\r\nunfinished'].forEach(splitLines((line) => lines.push(line)));
  expect(lines).toEqual(['one', 'two', '> three']);
});

describe('finding the port', () => {
  const builtIn = { path: '/dev/ttyS0' };
  const board = { path: '/dev/ttyACM0', vendorId: '0483', manufacturer: 'ST' };

  test('takes the only USB port', async () => {
    expect(await findPort(async () => [builtIn, board])).toBe(board.path);
  });

  test('does not guess', async () => {
    await expect(findPort(async () => [builtIn])).rejects.toThrow(/No USB serial port/);
    await expect(findPort(async () => [board, { path: 'COM4', vendorId: '2e8a' }])).rejects.toThrow(
      '/dev/ttyACM0 (ST), COM4',
    );
    await expect(findPort(() => Promise.reject(new Error('no udevadm')))).rejects.toThrow(/no udevadm.*--port/);
  });
});

describe('a link', () => {
  test('refuses a malformed address', async () => {
    await expect(openLink('tcp://')).rejects.toThrow('the form is tcp://HOST:PORT');
  });

  test('holds its input back between XOFF and XON', async () => {
    const mock = new MockBoard();
    const link = await open((await serve(mock)).address);
    const repl = new Repl(link);
    await repl.evaluate('print("\\x13")');
    let isSent = false;
    const sent = link.write('\n').then(() => (isSent = true));
    for (let turn = 0; turn < 50; turn++) await nextTurn();
    expect(isSent).toBe(false);
    mock.write('print("\\x11")\n');
    expect(await sent).toBe(true);
  });

  test.skipIf(!hasSocat)('works over a pseudo-terminal, and sees it unplugged (needs socat)', async () => {
    const terminal = await openPseudoTerminal((await serve()).address);
    const repl = new Repl(await open(terminal.path));
    expect(await repl.evaluate('6 * 7')).toBe(42);
    await expect(openLink(terminal.path)).rejects.toThrow('another program is using it');
    terminal.unplug();
    await expect(repl.link.lost).rejects.toThrow('was cut');
  });
});

describe('the REPL', () => {
  test('keeps answers and output apart, and reports an exception', async () => {
    const repl = new Repl(await open((await serve()).address));
    const output: string[] = [];
    repl.onOutput((line) => output.push(line));
    expect(await repl.evaluate('(print("tick"), { text: "a\\nb" })')).toEqual({ text: 'a\nb' });
    expect(output).toEqual(['tick']);
    await expect(repl.evaluate('missing')).rejects.toThrow(/The board reported ReferenceError/);
  });
});
