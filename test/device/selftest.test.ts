import { expect, onTestFinished, test } from 'vitest';
import { serveConsole } from '../../tools/link/console-server.ts';
import { runCli } from '../support/cli.ts';
import {
  type Bridge,
  describeOnLinux,
  describeOnRp2040,
  linesUntil,
  startLinuxBridge,
  startRp2040Bridge,
} from '../support/devices.ts';

const SAVED_PROGRAM = 'setInterval(function () { print("saved " + require("Storage").list()); }, 50);';

async function withSavedProgram(startBridge: () => Promise<Bridge>): Promise<Bridge> {
  const bridge = await startBridge();
  onTestFinished(() => bridge.close());
  const started = savedProgramSpeaks(bridge);
  bridge.console.write(`\x10E.setBootCode(${JSON.stringify(SAVED_PROGRAM)});load()\n`);
  await started;
  return bridge;
}

/** Resolves when the saved program reports a Storage that holds nothing else. */
function savedProgramSpeaks(bridge: Bridge): Promise<string[]> {
  return linesUntil(bridge.console, (line) => line === 'saved .bootcde');
}

/** The status of each check. The clock's rate is left out, because it depends on the host's speed. */
function statuses(report: string): Record<string, string> {
  const rows = [...report.matchAll(/^(\w+) +(\S+(?: \S+)?) {2}/gm)].map(([, status, title]) => [title, status]);
  expect(report).toMatch(/^(ok|warn) +clock rate +[\d.]+ % (faster|slower)/m);
  return Object.fromEntries(rows.filter(([title]) => title !== 'clock rate'));
}

const COMMON = { delays: 'ok', 'waking up': 'ok', 'fractional period': 'ok', tasks: 'ok' };

describeOnLinux('selftest', () => {
  test('passes, skips what the interpreter lacks, and starts the saved program again', async () => {
    const bridge = await withSavedProgram(startLinuxBridge);
    const { exitCode, stdout, stderr } = await runCli(['selftest', '--board', 'linux', '--port', bridge.address]);
    expect(statuses(stdout), stderr).toEqual({
      ...COMMON,
      'portable queue': 'ok',
      setTime: 'skip',
      'native timer': 'skip',
    });
    expect(exitCode).toBe(0);
    await savedProgramSpeaks(bridge);
  });

  test('fails on a board where a check throws, and still runs the others', async () => {
    const bridge = await withSavedProgram(startLinuxBridge);
    const faultyCable = await serveConsole({
      onData: (listener) => bridge.console.onData(listener),
      write: (text) => bridge.console.write(text.replace('selftest.measure("tasks")', 'Promise=undefined;$&')),
    });
    onTestFinished(() => faultyCable.close());
    const { exitCode, stdout, stderr } = await runCli(['selftest', '--board', 'linux', '--port', faultyCable.address]);
    expect(statuses(stdout), stderr).toMatchObject({ ...COMMON, tasks: 'FAIL', setTime: 'skip' });
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining('error: The self-test failed: tasks.')]);
    await savedProgramSpeaks(bridge);
  });
});

describeOnRp2040('selftest', () => {
  test('passes every check, and starts the saved program again', async () => {
    const bridge = await withSavedProgram(startRp2040Bridge);
    const { exitCode, stdout, stderr } = await runCli(['selftest', '--board', 'rp2040', '--port', bridge.address]);
    expect(statuses(stdout), stderr).toEqual({ ...COMMON, 'native queue': 'ok', setTime: 'ok', 'native timer': 'ok' });
    expect(exitCode).toBe(0);
    await savedProgramSpeaks(bridge);
  });
});
