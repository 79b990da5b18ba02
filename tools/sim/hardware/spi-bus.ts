import type { SPIDevice } from './devices.ts';
import type { Wiring } from './wiring.ts';

/** What a data line reads while nothing drives it. */
export const IDLE_BYTE = 0xff;

/** Returns the function that sends one byte to the devices that are selected, and gives their answer. */
export function createSpiBus(devices: SPIDevice[], wiring: Wiring): (byte: number) => number {
  const ports = devices.map((device) => {
    const select = device.select === undefined ? undefined : wiring.find(device.select);
    let index = 0;
    // As by a pull-up resistor.
    select?.drive(1);
    select?.listen(() => (index = 0));
    return (byte: number): number => (select?.read() ? IDLE_BYTE : (device.transfer(byte, index++) ?? IDLE_BYTE));
  });
  return (byte) => ports.reduce((answer, transfer) => answer & transfer(byte), IDLE_BYTE);
}
