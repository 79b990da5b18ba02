// What the outside world does to the emulated board: the pin and serial actions of `--at`, and `--wave`.
import { findBoard } from '../boards.ts';
import { type Action, parseTimedAction, PRESS_TIME } from '../sim/actions.ts';
import type { Emulator } from './emulator.ts';
import type { SquareWave } from './square-wave.ts';

const BOARD = findBoard('rp2040');
const PORTS = ['usb', 'serial1'] as const;

export interface Stimulus {
  /** Microseconds from the loading of the program. */
  readonly time: number;
  readonly apply: (world: World) => void;
}

/** Drives the pins of one emulator. A pin has one driver at a time, so each action ends the wave that was on it. */
class World {
  readonly emulator: Emulator;
  private readonly waves = new Map<number, SquareWave>();

  constructor(emulator: Emulator) {
    this.emulator = emulator;
  }

  set(pin: number, level: number): void {
    this.wave(pin, undefined);
    this.emulator.setLevel(pin, level);
  }

  wave(pin: number, hz: number | undefined): void {
    this.waves.get(pin)?.stop();
    if (hz !== undefined) this.waves.set(pin, this.emulator.squareWave({ pin, hz }));
  }

  press(pin: number): void {
    this.set(pin, 1);
    this.emulator.at(this.emulator.now + PRESS_TIME, () => this.set(pin, 0));
  }
}

export function pinNumber(name: string): number {
  const pin = BOARD.pins.indexOf(BOARD.leds[name] ?? name);
  if (pin >= 0) return pin;
  const hint = name.startsWith('BTN') ? `A ${BOARD.name} has no button. ` : '';
  throw new Error(`${hint}The pins are ${BOARD.pins[0]} to ${BOARD.pins.at(-1)}.`);
}

/** `TIME ACTION`, as in `5s set D2 1`. */
export function parseStimulus(text: string): Stimulus {
  const { time, action } = parseTimedAction(text);
  return { time, apply: prepare(action) };
}

export function waveFromStart(pin: number, hz: number): Stimulus {
  return { time: 0, apply: (world) => world.wave(pin, hz) };
}

/** Their times count from now. */
export function scheduleStimuli(emulator: Emulator, stimuli: readonly Stimulus[]): void {
  const world = new World(emulator);
  // The emulator's clock does not keep the order of two appointments for one instant.
  for (const time of new Set(stimuli.map((stimulus) => stimulus.time))) {
    const applyAll = (): void =>
      stimuli.filter((stimulus) => stimulus.time === time).forEach(({ apply }) => apply(world));
    if (time === 0) applyAll();
    else emulator.at(emulator.now + time, applyAll);
  }
}

/** Checks an action at once, so that a mistake does not wait for its time. */
function prepare(action: Action): Stimulus['apply'] {
  if (action.kind === 'send') {
    const port = PORTS.find((name) => name === action.port.toLowerCase());
    if (!port) throw new Error('The ports are USB and Serial1.');
    return ({ emulator }) => emulator[port].write(Buffer.from(action.text).toString('latin1'));
  }
  if (!('pin' in action))
    throw new Error(`Only "tickwork sim" has ${action.kind}. The emulator has set, press, wave and send.`);
  const pin = pinNumber(action.pin);
  if (action.kind === 'set') return (world) => world.set(pin, action.level);
  if (action.kind === 'wave') return (world) => world.wave(pin, action.hz);
  return (world) => world.press(pin);
}
