import { type RP2040, Simulator } from 'rp2040js';
import { FastPath } from './fast-path.ts';
import { attachFlashChip } from './flash-chip.ts';

export type Clock = Simulator['clock'];

/** The core runs at 125 MHz. */
const NANOS_PER_CYCLE = 8;
/** Keeps the fast path's arithmetic in small integers. */
const LONGEST_BURST_CYCLES = 1 << 24;
const SECOND_STAGE_LOADER = 0x1000_0000;
const TIMER_PERIPHERAL = 0x40054;
const WATCHDOG_PERIPHERAL = 0x40058;
const TIMER_ALARM_REGISTERS = [0x10, 0x14, 0x18, 0x1c];
const FATAL_WARNING = /^Opcode: |not 32 bit aligned/;

/** An RP2040 from one power-up to the next: rp2040js, with the gaps that Espruino falls into filled. */
export class Chip {
  readonly mcu: RP2040;
  readonly clock: Clock;
  /** Why the core has stopped for good, if it has. */
  halted?: { reason: 'watchdog' } | { reason: 'fault'; detail: string };
  private readonly fastPath: FastPath;

  constructor(bootrom: Uint8Array, flash: Uint8Array) {
    ({ rp2040: this.mcu, clock: this.clock } = new Simulator());
    const romWords = new Uint32Array(this.mcu.bootrom.length);
    new Uint8Array(romWords.buffer).set(bootrom);
    this.mcu.loadBootrom(romWords);
    this.mcu.flash.set(flash);
    this.fastPath = new FastPath(this.mcu);
    this.watchLog();
    this.watchBreakpoints();
    this.watchWatchdog();
    this.alignTimerAlarms();
    this.mcu.core.PC = SECOND_STAGE_LOADER;
  }

  /** Runs until the clock reaches `endNanos`, or the chip halts. Sleep is skipped in one step. */
  runTo(endNanos: number): void {
    const { clock, fastPath } = this;
    const { core } = this.mcu;
    while (clock.nanos < endNanos && !this.halted) {
      const toEnd = endNanos - clock.nanos;
      const quietNanos = this.hasAlarm() ? Math.min(clock.nanosToNextAlarm, toEnd) : toEnd;
      if (core.waiting) {
        clock.tick(quietNanos);
        continue;
      }
      const budget = Math.min(Math.ceil(quietNanos / NANOS_PER_CYCLE), LONGEST_BURST_CYCLES) | 0;
      const spent = fastPath.run(budget);
      if (spent > 0) clock.tick(spent * NANOS_PER_CYCLE);
      if (spent < budget || spent === 0) clock.tick(core.executeInstruction() * NANOS_PER_CYCLE);
    }
  }

  /** The clock's public interface gives 0 both for "no alarm" and for "an alarm now". */
  private hasAlarm(): boolean {
    return (this.clock as unknown as { nextAlarm: unknown }).nextAlarm !== null;
  }

  private fault(detail: string): void {
    this.halted ??= { reason: 'fault', detail: `${detail}, near address 0x${this.mcu.core.PC.toString(16)}` };
  }

  /** rp2040js only logs what would be a hard fault on silicon, and only logs SEV, which must end the next WFE. */
  private watchLog(): void {
    const onProblem = (_source: string, message: string): void => {
      if (FATAL_WARNING.test(message)) this.fault(message.replace('Opcode:', 'undefined instruction'));
    };
    const onInfo = (_source: string, message: string): void => {
      if (message === 'SEV') this.mcu.core.eventRegistered = true;
    };
    this.mcu.logger = { debug: () => undefined, info: onInfo, warn: onProblem, error: onProblem };
  }

  private watchBreakpoints(): void {
    const serveFlashRoutine = attachFlashChip(this.mcu);
    this.mcu.onBreak = (code): void => {
      if (!serveFlashRoutine()) this.fault(`breakpoint ${code}`);
    };
  }

  private watchWatchdog(): void {
    const watchdog = this.mcu.peripherals[WATCHDOG_PERIPHERAL] as unknown as {
      alarm: { enable: boolean };
      onWatchdogTrigger(): void;
    };
    watchdog.onWatchdogTrigger = (): void => {
      this.halted ??= { reason: 'watchdog' };
      // rp2040js would set the alarm again for the same instant, for ever.
      watchdog.alarm.enable = false;
    };
  }

  /** rp2040js rounds an alarm's delay down, so it would fire before the counter shows its time, and be ignored. */
  private alignTimerAlarms(): void {
    const timer = this.mcu.peripherals[TIMER_PERIPHERAL];
    const { alarms } = timer as unknown as { alarms: { clockAlarm: { schedule(nanos: number): void } }[] };
    const writeRegister = timer.writeUint32.bind(timer);
    timer.writeUint32 = (offset, value): void => {
      writeRegister(offset, value);
      alarms[TIMER_ALARM_REGISTERS.indexOf(offset)]?.clockAlarm.schedule(this.nanosUntilCounterShows(value));
    };
  }

  private nanosUntilCounterShows(target: number): number {
    const counter = Math.floor(this.clock.nanos / 1000);
    const microsAhead = (target - counter) >>> 0;
    return (microsAhead || 2 ** 32) * 1000 - (this.clock.nanos - counter * 1000);
  }
}
