import type { BoardProfile } from '../../../boards/index.ts';
import type { VirtualBoard } from '../../../hal/mock/virtual-board.ts';
import { checkDevices, type Device, type DeviceBoard, type I2CDevice } from './devices.ts';
import { FlashMemory } from './flash-memory.ts';
import { OneWireBus } from './one-wire-bus.ts';
import { createSpiBus } from './spi-bus.ts';
import type { Wire } from './wire.ts';
import { Wiring } from './wiring.ts';

/** All of a simulated board that outlasts a reset. */
export class Hardware {
  readonly profile: BoardProfile;
  readonly board: VirtualBoard;
  readonly wiring: Wiring;
  readonly flash: FlashMemory;
  /** Sends one byte over SPI, and gives the answer. */
  readonly transfer: (byte: number) => number;
  private readonly devices: Device[];
  private readonly oneWireBuses = new Map<Wire, OneWireBus>();

  constructor(profile: BoardProfile, board: VirtualBoard, devices: unknown, onOutput: (wire: Wire) => void) {
    this.profile = profile;
    this.board = board;
    this.wiring = new Wiring(profile, board, onOutput);
    this.flash = new FlashMemory(profile.storageBytes);
    checkDevices(devices, (name) => this.wiring.find(name));
    this.devices = devices;
    this.transfer = createSpiBus(
      devices.filter((device) => device.bus === 'spi'),
      this.wiring,
    );
    for (const device of devices) device.connect?.(this.asSeenByDevices());
  }

  i2cDevice(address: number): I2CDevice | undefined {
    return this.devices.filter((device) => device.bus === 'i2c').find((device) => device.address === address);
  }

  oneWireBus(wire: Wire): OneWireBus {
    const devices = this.devices.filter((device) => device.bus === 'onewire');
    const bus =
      this.oneWireBuses.get(wire) ?? new OneWireBus(devices.filter(({ pin }) => this.wiring.find(pin) === wire));
    this.oneWireBuses.set(wire, bus);
    return bus;
  }

  private asSeenByDevices(): DeviceBoard {
    const { board, wiring } = this;
    return {
      get now(): number {
        return board.time / board.rate;
      },
      read: (pin) => (wiring.find(pin).read() ? 1 : 0),
      set: (pin, level) => wiring.find(pin).drive(Number(level)),
      after: (delay, action) => void board.scheduleInHardware(board.time + delay * board.rate, action),
    };
  }
}
