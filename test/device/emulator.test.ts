import { expect, test } from 'vitest';
import { findBoard } from '../../tools/boards.ts';
import { runScript } from '../../tools/emulator/script.ts';
import { createEmulator, describeOnDevices, describeOnRp2040, runOnRp2040 } from '../support/devices.ts';

const SECOND = 1e6;
const limitMicros = 5 * SECOND;

describeOnDevices('running a script', (device) => {
  test.each(['ram', 'flash'] as const)('from %s gives exactly its lines', async (from) => {
    const code = `print("> one"); // a comment with a ( in it
      setTimeout(function () { print(require("Storage").list().length); print("@done"); print("late"); }, 20);`;
    expect(await device.run(code, { from })).toEqual(['> one', from === 'ram' ? '0' : '1']);
  });

  test.each(['ram', 'flash'] as const)('from %s takes 30 KB unharmed', async (from) => {
    const code = `var sum = 0;${'sum += 1;                     '.repeat(1000)}print(sum); print("@done");`;
    expect(await device.run(code, { from })).toEqual(['1000']);
  });

  test('fails with the output so far when @done never comes', async () => {
    await expect(device.run('print("stuck")', { limitSeconds: 1 })).rejects.toThrow(/within 1 s/);
  });

  test('finds the board as its profile describes it', async () => {
    const board = findBoard(device.boardId);
    const names = [...board.pins, ...board.serials, ...Object.keys(board.leds)];
    const [id, storage, missing] = await device.run(`print(process.env.BOARD); print(process.env.STORAGE);
      print(JSON.stringify(${JSON.stringify(names)}.filter(function (name) { return global[name] === undefined; })));
      print("@done");`);
    expect(board.firmwareIds).toContain(id);
    expect([Number(storage), missing]).toEqual([board.storageBytes, '[]']);
  });
});

describeOnRp2040('the emulator', () => {
  test('repeats to the microsecond', async () => {
    const code = 'for (var i = 0; i < 200; i++); setTimeout(function () { print(getTime()); print("@done"); }, 7);';
    expect(await runOnRp2040(code)).toEqual(await runOnRp2040(code));
  });

  test('keeps flash and loses RAM in a power cycle, and in a reboot', () => {
    const emulator = createEmulator();
    const report = 'print(require("Storage").read("note"), global.inRam); inRam = 1; print("@done");';
    runScript(emulator, `require("Storage").write("note", "kept"); ${report}`, { limitMicros });
    emulator.powerCycle();
    expect(runScript(emulator, report, { limitMicros })).toEqual(['kept undefined']);
    emulator.usb.write('E.reboot()\n');
    expect(emulator.runUntil(() => !emulator.usb.isEnumerated, SECOND)).toBe(true);
    expect(runScript(emulator, report, { limitMicros })).toEqual(['kept undefined']);
  });

  test('restarts when the watchdog runs out, and not before', () => {
    const emulator = createEmulator();
    runScript(emulator, 'inRam = 1; E.enableWatchdog(0.2, false); print("@done");', { limitMicros });
    const start = emulator.now;
    expect(emulator.runUntil(() => !emulator.usb.isEnumerated, SECOND)).toBe(true);
    expect((emulator.now - start) / SECOND).toBeCloseTo(0.2, 2);
    expect(runScript(emulator, 'print(global.inRam); print("@done");', { limitMicros })).toEqual(['undefined']);
  });

  test('drives a square wave at a fractional rate, between chosen times', () => {
    const emulator = createEmulator();
    const watch =
      'var times = []; setWatch(function (e) { times.push(e.time); }, D2, { repeat: true, edge: "rising" });';
    runScript(emulator, `${watch} print("@done");`, { limitMicros });
    const startAt = emulator.now + 10_000;
    const wave = emulator.squareWave({ pin: 2, hz: 102.5, startAt });
    wave.stop(startAt + 200_000);
    emulator.run(300_000);
    const output = runScript(emulator, 'print(times.length); print(times[20] - times[0]); print("@done");', {
      limitMicros,
    });
    expect([Number(output[0]), wave.risingEdges]).toEqual([21, 21]);
    expect(Number(output[1])).toBeCloseTo(20 / 102.5, 4);
  });

  test('sleeps while USB is closed, and still drives its pins on time', () => {
    const emulator = createEmulator();
    runScript(emulator, 'setInterval(function () { LED1.toggle(); }, 1000); print("@done");', { limitMicros });
    const levels: boolean[] = [];
    emulator.onPinChange((pin, isHigh) => pin === 25 && levels.push(isHigh));
    const cyclesBefore = emulator.busyCycles;
    emulator.usb.close();
    emulator.run(3601.5 * SECOND);
    expect([levels.length, emulator.readPin(25)]).toEqual([3601, true]);
    expect((emulator.busyCycles - cyclesBefore) / (3600 * 125e6)).toBeLessThan(0.01);
    emulator.usb.open();
    emulator.run(20_000);
    expect(runScript(emulator, 'print("awake"); print("@done");', { limitMicros })).toEqual(['awake']);
  });

  test('carries Serial1 both ways at its baud rate', () => {
    const emulator = createEmulator();
    const code =
      'Serial1.setup(9600); Serial1.on("data", function (d) { Serial1.write(d.toUpperCase()); }); print("@done");';
    runScript(emulator, code, { limitMicros });
    let received = '';
    emulator.serial1.onData((text) => (received += text));
    const start = emulator.now;
    emulator.serial1.write('ab'.repeat(48));
    emulator.runUntil(() => received.length === 96, SECOND);
    expect(received).toBe('AB'.repeat(48));
    expect((emulator.now - start) / SECOND).toBeCloseTo(0.1, 1);
  });

  test('reports a crash of the firmware', async () => {
    const undefinedInstruction = 'E.nativeCall(1, "void()", atob("AN4A3gDeAN4A3gDeAN4A3g=="))();';
    await expect(runOnRp2040(undefinedInstruction)).rejects.toThrow(/crashed: breakpoint/);
  });
});
