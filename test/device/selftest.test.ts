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
import { ALL_OK, statuses } from '../support/selftest-report.ts';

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

/** A busy host can hold up a call on Linux, which is a warning. */
const NO_FAILURE = expect.stringMatching(/^(ok|warn)$/);
const ON_LINUX = {
  'portable queue': 'ok',
  delays: NO_FAILURE,
  'fractional period': 'ok',
  'waking up': NO_FAILURE,
  tasks: 'ok',
  setTime: 'skip',
  'native timer': 'skip',
};
/** Keeps the interpreter busy for 120 ms at a time. */
const HOG = 'setInterval(function(){for(var end=getTime()+0.12;getTime()<end;);},1);';

describeOnLinux('selftest', () => {
  test('passes, skips what the interpreter lacks, and starts the saved program again', async () => {
    const bridge = await withSavedProgram(startLinuxBridge);
    const { exitCode, stdout, stderr } = await runCli(['selftest', '--board', 'linux', '--port', bridge.address]);
    expect(statuses(stdout), stderr).toEqual(ON_LINUX);
    expect(exitCode).toBe(0);
    await savedProgramSpeaks(bridge);
  });

  test('fails on a board that is late and where a check throws, and still runs the others', async () => {
    const bridge = await withSavedProgram(startLinuxBridge);
    const faultyCable = await serveConsole({
      onData: (listener) => bridge.console.onData(listener),
      write: (text) =>
        bridge.console.write(
          text
            .replace('selftest.measure("tasks")', 'Promise=undefined;$&')
            .replace('selftest.measure("idle")', `${HOG}$&`),
        ),
    });
    onTestFinished(() => faultyCable.close());
    const { exitCode, stdout, stderr } = await runCli(['selftest', '--board', 'linux', '--port', faultyCable.address]);
    expect(statuses(stdout), stderr).toEqual({ ...ON_LINUX, 'waking up': 'FAIL', tasks: 'FAIL' });
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining('error: The self-test failed: waking up, tasks.')]);
    await savedProgramSpeaks(bridge);
  });
});

describeOnRp2040('selftest', () => {
  test('passes every check, and starts the saved program again', async () => {
    const bridge = await withSavedProgram(startRp2040Bridge);
    const { exitCode, stdout, stderr } = await runCli(['selftest', '--board', 'rp2040', '--port', bridge.address]);
    expect(statuses(stdout), stderr).toEqual(ALL_OK);
    expect(exitCode).toBe(0);
    await savedProgramSpeaks(bridge);
  });
});
