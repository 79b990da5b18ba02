import { GPIOPinState, type GPIOPin } from 'rp2040js';
import { UserError } from '../errors.ts';
import { Chip } from './chip.ts';
import { ERASED, FLASH_BYTES, type Images } from './images.ts';
import { type SquareWave, type SquareWaveOptions, startSquareWave } from './square-wave.ts';
import { UartPort } from './uart-port.ts';
import { UsbPort } from './usb-port.ts';

const POLL_MICROS = 1000;
const BOOT_LIMIT_MICROS = 5_000_000;
/** For the firmware to notice the open port and move its console there. */
const SETTLE_MICROS = 20_000;
const FIRST_ANALOGUE_PIN = 26;
/** The converter has 12 bits. */
const HIGHEST_READING = 4095;

interface Appointment {
  readonly nanos: number;
  readonly action: () => void;
}

/**
 * A Raspberry Pi Pico. It is synchronous and repeats exactly: nothing happens outside `run`, and the host's clock plays
 * no part. Times are microseconds since the emulator was made, and carry on through a power cycle.
 */
export class Emulator {
  readonly usb = new UsbPort();
  readonly serial1 = new UartPort();
  private readonly bootrom: Uint8Array;
  private readonly appointments = new Set<Appointment>();
  private readonly drivenPins = new Map<number, boolean>();
  /** By channel, for the pins that `setLevel` has driven. */
  private readonly analogueReadings: Record<number, number> = {};
  private readonly pinListeners = new Set<(pin: number, isHigh: boolean) => void>();
  private chip!: Chip;
  private poweredUpAtNanos = 0;

  constructor({ firmware, bootrom }: Images) {
    this.bootrom = bootrom;
    const flash = new Uint8Array(FLASH_BYTES).fill(ERASED);
    flash.set(firmware);
    this.powerUp(flash);
  }

  get now(): number {
    return this.nanos / 1000;
  }

  /** Cycles since the last power-up in which the core was not asleep. */
  get busyCycles(): number {
    return this.chip.mcu.core.cycles;
  }

  /** Throws if the firmware crashes. If the watchdog bites, the board restarts and the run goes on. */
  run(micros: number): void {
    const endNanos = this.nanos + Math.round(micros * 1000);
    while (this.nanos < endNanos) {
      this.chip.runTo(endNanos - this.poweredUpAtNanos);
      const { halted } = this.chip;
      if (halted?.reason === 'fault') throw new UserError(`The emulated RP2040 crashed: ${halted.detail}.`);
      if (halted) this.powerCycle();
    }
  }

  /** Checks the condition every emulated millisecond. Returns false if the limit came first. */
  runUntil(condition: () => boolean, limitMicros: number): boolean {
    const end = this.now + limitMicros;
    while (!condition()) {
      if (end - this.now < 0.001) return false;
      this.run(Math.min(POLL_MICROS, end - this.now));
    }
    return true;
  }

  /** Runs until the USB console can be used. */
  runUntilReady(): void {
    if (this.usb.isEnumerated) return;
    if (!this.runUntil(() => this.usb.isEnumerated, BOOT_LIMIT_MICROS)) {
      throw new UserError('The firmware did not start its USB console. It must be Espruino, built for RP2040_PICO.');
    }
    this.run(SETTLE_MICROS);
  }

  /** Loses RAM and keeps flash. Listeners, driven pins and appointments are outside the board, so they stay. */
  powerCycle(): void {
    this.poweredUpAtNanos = this.nanos;
    this.powerUp(this.chip.mcu.flash.subarray(0, FLASH_BYTES));
  }

  /** Calls `action` at an emulated time, or as soon as possible if that has passed. */
  at(micros: number, action: () => void): void {
    const appointment = { nanos: Math.round(micros * 1000), action };
    this.appointments.add(appointment);
    this.arm(appointment);
  }

  /** Drives an input from outside. */
  setPin(pin: number, isHigh: boolean): void {
    const gpio = this.gpio(pin);
    // rp2040js reports an edge for every write, changed or not.
    if (isHigh !== (this.drivenPins.get(pin) ?? gpio.value === GPIOPinState.InputPullUp)) gpio.setInputValue(isHigh);
    this.drivenPins.set(pin, isHigh);
  }

  /** Drives an input with a share of the supply voltage, which an analogue pin can measure. */
  setLevel(pin: number, level: number): void {
    this.setPin(pin, level >= 0.5);
    if (pin < FIRST_ANALOGUE_PIN) return;
    this.analogueReadings[pin - FIRST_ANALOGUE_PIN] = Math.round(level * HIGHEST_READING);
    Object.assign(this.chip.mcu.adc.channelValues, this.analogueReadings);
  }

  /** Whether the board is driving a pin high. */
  readPin(pin: number): boolean {
    return this.gpio(pin).value === GPIOPinState.High;
  }

  /** Reports each change of `readPin` as it happens. Returns a function that removes the listener. */
  onPinChange(listener: (pin: number, isHigh: boolean) => void): () => void {
    this.pinListeners.add(listener);
    return () => void this.pinListeners.delete(listener);
  }

  squareWave(options: SquareWaveOptions): SquareWave {
    return startSquareWave(this, options);
  }

  private get nanos(): number {
    return this.poweredUpAtNanos + this.chip.clock.nanos;
  }

  private gpio(pin: number): GPIOPin {
    const gpio = this.chip.mcu.gpio[pin];
    if (!gpio) throw new UserError(`The RP2040 has no pin D${pin}. Its pins are D0 to D29.`);
    return gpio;
  }

  private powerUp(flash: Uint8Array): void {
    this.chip = new Chip(this.bootrom, flash);
    this.usb.attach(this.chip);
    this.serial1.attach(this.chip);
    for (const [pin, isHigh] of this.drivenPins) this.gpio(pin).setInputValue(isHigh);
    Object.assign(this.chip.mcu.adc.channelValues, this.analogueReadings);
    for (const appointment of this.appointments) this.arm(appointment);
    for (const gpio of this.chip.mcu.gpio) {
      gpio.addListener((state, before) => this.followPull(gpio, state, before));
      gpio.addListener((state, before) => this.reportPin(gpio.index, state, before));
    }
  }

  private arm(appointment: Appointment): void {
    const alarm = this.chip.clock.createAlarm(() => {
      this.appointments.delete(appointment);
      appointment.action();
    });
    alarm.schedule(Math.max(0, appointment.nanos - this.nanos));
  }

  /** rp2040js leaves an input that nothing drives low, whichever way it is pulled. */
  private followPull(gpio: GPIOPin, state: GPIOPinState, before: GPIOPinState): void {
    const isPulledUp = state === GPIOPinState.InputPullUp;
    if (this.drivenPins.has(gpio.index) || isPulledUp === (before === GPIOPinState.InputPullUp)) return;
    gpio.setInputValue(isPulledUp);
  }

  private reportPin(pin: number, state: GPIOPinState, before: GPIOPinState): void {
    const isHigh = state === GPIOPinState.High;
    if (isHigh === (before === GPIOPinState.High)) return;
    for (const listener of this.pinListeners) listener(pin, isHigh);
  }
}
