import type { Device } from 'tickwork/testing';
import { expect, test } from 'vitest';
import { simulateText } from './simulate-text.ts';

test('an I2C device gets what is written to its address, and answers reads', async () => {
  const written: number[][] = [];
  const devices: Device[] = [
    { bus: 'i2c', address: 0x20, write: (bytes) => written.push(bytes), read: () => [7, 8] },
    { bus: 'i2c', address: 0x21, write: () => expect.unreachable() },
  ];
  const board = await simulateText(
    `I2C1.writeTo({ address: 0x20, stop: false }, 1, 'A', [2, 259]);
    console.log(new I2C().readReg(0x20, 5, 3), I2C2.readFrom(0x21, 1));`,
    { devices },
  );
  expect(written).toEqual([[1, 65, 2, 3], [5]]);
  expect(board.output).toEqual(['new Uint8Array([7, 8, 255]) new Uint8Array([255])']);
});

test('an SPI device answers only while it is selected, by the bus or by hand', async () => {
  const devices: Device[] = [
    { bus: 'spi', select: 'D5', transfer: (byte, index) => byte + index },
    { bus: 'spi', select: 'D6', transfer: () => 66 },
  ];
  const board = await simulateText(
    `console.log(SPI1.send([10, 10], D5), SPI1.send('x', D6), SPI1.send(1));
    D5.reset();
    SPI1.write(0, 0);
    console.log(SPI1.send(10));`,
    { devices },
  );
  expect(board.output).toEqual(['new Uint8Array([10, 11]) B 255', '12']);
});

test('OneWire devices are found on their pin, and hear only what follows their selection', async () => {
  const heard: string[] = [];
  const probe = (rom: string, pin: string): Device => ({
    bus: 'onewire',
    pin,
    rom,
    write: (byte, index) => heard.push(`${rom.slice(-1)}:${index}=${byte}`),
    read: () => Number(rom.slice(-1)),
  });
  const board = await simulateText(
    `const bus = new OneWire(D4), [first, second] = bus.search();
    bus.select(second);
    bus.write([190, 1]);
    console.log(first, bus.read(), bus.read(2), new OneWire(D9).reset());
    bus.reset();
    bus.skip();
    bus.write(68);
    const single = new OneWire(D7);
    single.reset();
    single.write(0x33);
    console.log(single.read(8).join());`,
    { devices: [probe('2800000000000001', 'D4'), probe('2800000000000002', 'D4'), probe('2800000000000003', 'D7')] },
  );
  expect(board.output).toEqual(['2800000000000001 2 new Uint8Array([2, 2]) false', '40,0,0,0,0,0,0,3']);
  expect(heard).toEqual(['2:0=190', '2:1=1', '1:0=68', '2:0=68']);
});

test("a driver's error on an empty OneWire bus comes with the reason", async () => {
  await expect(simulateText("if (!new OneWire(D4).search().length) throw new Error('no probe');")).rejects.toThrow(
    'no probe\nNo OneWire device is simulated on D4.',
  );
});

test.for([
  [{ address: 1 }, "device 2: its bus must be 'i2c'"],
  [{ bus: 'i2c', address: '0x48' }, 'device 2: its address must be a number'],
  [{ bus: 'i2c', address: 0 }, 'device 2: another device has its address'],
  [{ bus: 'spi' }, 'device 2: it needs a transfer function'],
  [{ bus: 'onewire', pin: 'D99', rom: '2800000000000001' }, 'device 2: this board has no pin D99'],
] as const)('%j is refused with its cause', async ([device, message]) => {
  await expect(simulateText('', { devices: [{ bus: 'i2c', address: 0 }, device as never] })).rejects.toThrow(message);
});
