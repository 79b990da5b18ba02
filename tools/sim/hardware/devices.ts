/** The fake devices that a user puts on a simulated board's buses. */

/** What a device can do besides answering its bus. Times are microseconds. */
export interface DeviceBoard {
  /** The time since the simulation began. */
  readonly now: number;
  read(pin: string): 0 | 1;
  /** Drives a pin, with a level from 0 to 1. */
  set(pin: string, level: number): void;
  after(delay: number, action: () => void): void;
}

interface AnyDevice {
  /** Called once, before the application starts. A device has power of its own, so a power cut leaves it as it is. */
  connect?(board: DeviceBoard): void;
}

/** It answers at its address on every I2C bus. */
export interface I2CDevice extends AnyDevice {
  bus: 'i2c';
  address: number;
  write?(bytes: number[]): void;
  /** Bytes that it leaves out read as 0xff. */
  read?(count: number): ArrayLike<number>;
}

/** It listens to every SPI bus while its `select` pin is low, or always if it has none. */
export interface SPIDevice extends AnyDevice {
  bus: 'spi';
  select?: string;
  /** Takes one byte and gives one. `index` counts from 0 each time that the device is selected. */
  transfer(byte: number, index: number): number | void;
}

/** The simulator answers searches, and the commands that pick a device, on its behalf. */
export interface OneWireDevice extends AnyDevice {
  bus: 'onewire';
  pin: string;
  /** Its address, as the 16 hexadecimal digits that `search` gives. */
  rom: string;
  /** `index` counts from 0 each time that the device is picked, so the command is at 0. */
  write?(byte: number, index: number): void;
  read?(): number | undefined;
}

export type Device = I2CDevice | SPIDevice | OneWireDevice;

const HIGHEST_I2C_ADDRESS = 0x7f;

/** Throws an error that names the first fault. Devices come from users' files, which need not have been type-checked. */
export function checkDevices(devices: unknown, checkPin: (name: string) => void): asserts devices is Device[] {
  if (!Array.isArray(devices)) throw new Error('the devices must be an array');
  devices.forEach((device: Device, index) => {
    try {
      checkDevice(device, devices.slice(0, index), checkPin);
    } catch (error) {
      throw new Error(`device ${index + 1}: ${(error as Error).message}`);
    }
  });
}

function checkDevice(device: Device, earlier: Device[], checkPin: (name: string) => void): void {
  switch (device?.bus) {
    case 'i2c':
      if (!(Number.isInteger(device.address) && device.address >= 0 && device.address <= HIGHEST_I2C_ADDRESS)) {
        throw new Error('its address must be a number from 0 to 0x7f');
      }
      if (earlier.some((other) => other.bus === 'i2c' && other.address === device.address)) {
        throw new Error('another device has its address');
      }
      return;
    case 'spi':
      if (typeof device.transfer !== 'function') throw new Error('it needs a transfer function');
      if (device.select !== undefined) checkPin(device.select);
      return;
    case 'onewire':
      if (!/^[\da-f]{16}$/i.test(device.rom)) throw new Error('its rom must be 16 hexadecimal digits');
      return checkPin(device.pin);
    default:
      throw new Error("its bus must be 'i2c', 'spi' or 'onewire'");
  }
}
