import { expect, test } from 'vitest';
import { thermometer } from '../../examples/greenhouse/devices.ts';
import { findBoard } from '../../tools/boards.ts';
import { buildApp } from '../../tools/build/build.ts';
import { packageFile } from '../../tools/build/paths.ts';
import type { Emulator } from '../../tools/emulator/emulator.ts';
import { describeOn } from '../support/targets/index.ts';

const PUMP = 15;
/** While a timer is pending the firmware serves USB only when it wakes, so the console needs wake-ups to start. */
const WAKE_FOR_USB = 'setTimeout(clearInterval, 1500, setInterval(getTime, 10));';

/** Puts the example's fake thermometer on the chip's first I2C controller, until the next power cycle. */
function connectThermometer(emulator: Emulator): void {
  const [i2c] = emulator['chip'].mcu.i2c;
  let unread: number[] = [];
  i2c.onConnect = (address) => {
    unread = thermometer.read();
    i2c.completeConnect(address === thermometer.address);
  };
  i2c.onWriteByte = () => i2c.completeWrite(true);
  i2c.onReadByte = () => i2c.completeRead(unread.shift() ?? 0xff);
}

describeOn(['rp2040'], 'the greenhouse', (target) => {
  test('waters once a day through a power cut, and keeps its log', async () => {
    const { code } = await buildApp({ app: packageFile('examples/greenhouse/app.ts'), board: findBoard('rp2040') });
    const board = await target.start(code);
    const { emulator } = board;
    async function pumpAfterSettingClock(time: string): Promise<boolean> {
      connectThermometer(emulator);
      await board.ask(`setTime(${Date.parse(time) / 1000})`);
      await board.run(1.5);
      return emulator.readPin(PUMP);
    }

    expect(await pumpAfterSettingClock('2027-05-01T06:29:59.500Z')).toBe(true);
    await board.ask(`require('Storage').write('.boot0', '${WAKE_FOR_USB}')`);
    await board.powerCycle();
    emulator.runUntilReady();
    expect(await pumpAfterSettingClock('2027-05-01T06:31:00Z')).toBe(false);
    expect(await pumpAfterSettingClock('2027-05-02T08:00:00Z')).toBe(true);
    expect(await board.ask('require("Storage").open("water.log","r").read(999)')).toMatch(
      /^2027-05-01T06:30:00\.\d+Z 18\.5 C 5 min\n2027-05-02T08:00:00\.\d+Z 18\.5 C 5 min\n$/,
    );

    // The firmware sleeps only while USB is closed, and sleep costs the emulator nothing.
    emulator.usb.close();
    emulator.run(301e6);
    const [on, off] = board.pinChanges.filter(({ pin }) => pin === `D${PUMP}`).slice(-2);
    expect([off.isHigh, Math.round(off.seconds - on.seconds)]).toEqual([false, 300]);
  });
});
