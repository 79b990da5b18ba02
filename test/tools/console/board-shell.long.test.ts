import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { BoardShell } from '../../../tools/console/board-shell.ts';
import { serveConsole } from '../../../tools/link/console-server.ts';
import { runCli, startCli } from '../../support/cli.ts';
import { tempFolder } from '../../support/temp-folder.ts';
import { FakeRepl } from './fake-repl.ts';

const OK = '{"tw":"ok"}\r\n';
const PATIENT = 60e6;

function echo(line: string): string {
  return `${JSON.stringify({ tw: 'echo', line })}\r\n${OK}`;
}

async function connect(repl: FakeRepl, output: string[] = []): Promise<BoardShell> {
  return BoardShell.connect(await (await repl.serve()).open(), {
    timeout: PATIENT,
    onOutput: (line) => output.push(line),
  });
}

describe('BoardShell', () => {
  test("tells replies from the application's output, and from an earlier client's", async () => {
    const output: string[] = [];
    const reply = `log \x07\xc3\xa9\r\n>\r\x1b[Jhalf{"tw":"timer","name":"caf\\u00C3\\u00A9"}\r\n>\r\x1b[J{"tw":"timer","name":7}\r\nmore\r\n${OK}`;
    const shell = await connect(new FakeRepl(() => reply, `{"tw":"timer","name":"old"}\r\n${OK}`), output);
    expect(await shell.run('list')).toEqual([{ tw: 'timer', name: 'café' }, { tw: 'timer', name: '7' }, { tw: 'ok' }]);
    expect(output).toEqual(['log \\u0007é', 'half', 'more']);
  });

  test('sends a line as one string literal, and nothing that resets or interrupts', async () => {
    const repl = new FakeRepl(echo);
    const shell = await connect(repl);
    expect(repl.received).not.toContain('\x03');
    repl.received = '';
    await shell.run('stop ");reset();//\\ é\n\x03');
    // eslint-disable-next-line no-control-regex
    expect(repl.received).toMatch(/^\x10tw\("([\w -]|\\x[0-9a-f]{2})*"\)\n$/);
    expect(repl.commands).toEqual(['stop ");reset();//\\ \xc3\xa9\\u000a\\u0003']);
  });

  test('gives each of several commands its own reply', async () => {
    const shell = await connect(new FakeRepl(echo));
    const replies = await Promise.all(['one', 'two', 'three'].map((line) => shell.run(line)));
    expect(replies.map(([row]) => row.line)).toEqual(['one', 'two', 'three']);
  });

  test('refuses a long line without sending it', async () => {
    const repl = new FakeRepl(echo);
    expect(await (await connect(repl)).run('é'.repeat(125))).toEqual([
      { tw: 'error', message: 'the line is over 249 bytes' },
    ]);
    expect(repl.commands).toEqual([]);
  });

  test('does not pass a reply with a broken row for a whole one', async () => {
    const shell = await connect(new FakeRepl((line) => (line === 'list' ? `{"tw":"timer","na\r\n${OK}` : echo(line))));
    await expect(shell.run('list')).rejects.toThrow('was garbled');
    expect(await shell.run('next')).toMatchObject([{ line: 'next' }, { tw: 'ok' }]);
  });

  test('a reply that comes after its time-out is not taken for the next', async () => {
    const repl = new FakeRepl((line) => (line === 'slow' ? '' : echo(line)), echo('slow'));
    const options = { timeout: PATIENT };
    const shell = await BoardShell.connect(await (await repl.serve()).open(), options);
    options.timeout = 20_000;
    await expect(shell.run('slow')).rejects.toThrow(/stopped answering for 20ms/);
    options.timeout = PATIENT;
    expect(await shell.run('next')).toMatchObject([{ line: 'next' }, { tw: 'ok' }]);
  });
});

describe('tickwork console', () => {
  test('times out with a clear message', async () => {
    const server = await serveConsole({ write: () => undefined, onData: () => () => undefined });
    onTestFinished(() => server.close());
    const { exitCode, stderr } = await runCli(['console', '--port', server.address, '--timeout', '50 ms', 'list']);
    expect([exitCode, stderr]).toEqual([
      1,
      expect.stringContaining(`error: No answer from ${server.address} within 50ms.`),
    ]);
  });

  test('ends when the link is cut, while it waits for input', async () => {
    const server = await new FakeRepl(echo).serve();
    const running = startCli(['console', '--port', server.address]);
    running.child.stdin.write('first\n');
    await running.waitFor(/line: first/);
    server.disconnect();
    expect(await running.result).toMatchObject({
      exitCode: 1,
      stderr: `error: The link to ${server.address} was cut.\n`,
    });
  });

  test('passes a negative number on, and writes no trace after a refusal', async () => {
    const repl = new FakeRepl(() => '{"tw":"error","message":"no\\u001b[2J"}\r\n');
    const file = join(tempFolder(), 'trace.json');
    const result = await runCli(['console', '--port', (await repl.serve()).address, '--trace', file, 'trim', '-12.5']);
    expect(result).toEqual({ exitCode: 1, stdout: '', stderr: 'error: no\\u001b[2J\n' });
    expect([repl.commands, existsSync(file)]).toEqual([['trim -12.5'], false]);
  });

  test('--trace with --for records afresh', async () => {
    const event = '{"tw":"event","id":1,"name":"a","at_us":5,"late_us":0,"run_us":1,"missed":0,"failed":false}\r\n';
    const repl = new FakeRepl((line) => (line === 'trace dump' ? event + OK : OK));
    const file = join(tempFolder(), 'trace.html');
    const { stderr } = await runCli([
      'console',
      '--port',
      (await repl.serve()).address,
      '--trace',
      file,
      '--for',
      '1ms',
    ]);
    expect(stderr).toContain(`Wrote 1 run to ${file}`);
    expect(repl.commands).toEqual(['trace on', 'trace off', 'trace dump']);
  });

  test.each([
    [['--timeout', '5'], 'needs a unit'],
    [['--timeout', '0s'], 'from 1ms to 24d'],
    [['--baud', '9k6'], 'whole number'],
    [['--for', '1s'], 'needs --trace'],
  ])('refuses %j before it connects', async (args, cause) => {
    const repl = new FakeRepl(echo);
    const { exitCode, stderr } = await runCli(['console', '--port', (await repl.serve()).address, ...args]);
    expect([exitCode, stderr, repl.received]).toEqual([1, expect.stringContaining(cause), '']);
  });
});
