/** A source whose alarm is a hardware timer, so that it interrupts running JavaScript between statements. */
import { derive } from '../derive.ts';
import { NEVER } from '../hal.ts';
import type { Hal } from '../hal.ts';
import type { Espruino } from './globals.ts';
import { ticklessSource } from './tickless.ts';

interface TimerModule {
  add(task: { type: 'EXEC'; fn: () => void; time: number; interval: number }): number;
  remove(id: number): void;
}

declare const require: (name: 'timer') => TimerModule;
declare const process: Espruino['process'];
declare const E: Espruino['E'];

/** The timer repeats at this interval, in ms, until its alarm is served, because Espruino can drop a tick. */
const REPEAT = 1;
/** The interrupted program gets at least this long, in µs, so that a call returns before its own expiry. */
const LEAD = 1500;
/** The hardware counts in 32 signed bits, about 35 minutes. In ms. */
const LONGEST = 1.8e6;
/** Espruino has 16 timer slots, and frees a used one only from its event loop. Busy code may spend this many. */
const SLOT_BUDGET = 4;

export function nativeTimerSource(): Hal {
  const env = process.env;
  if (env.MODULES.split(',').indexOf('timer') < 0 || env.BOARD === 'LINUX' || env.EMULATED) {
    throw new Error('tickwork: nativeTimerSource needs the hardware timer of a board with Espruino 2v29 or later');
  }
  const hardware = require('timer');
  const board = ticklessSource();
  const now = board.now;

  let onAlarm: () => void;
  let alarm = NEVER;
  /** When a tick should call `onAlarm`. */
  let ringAt = NEVER;
  let slot = -1;
  /** Slots used since the event loop last ran, once they began to pile up. */
  let spent = 0;

  function release(): void {
    if (slot >= 0) hardware.remove(slot);
    slot = -1;
  }

  function onTick(): void {
    if (now() >= ringAt) onAlarm();
  }

  function refillBudget(): void {
    const exhausted = spent >= SLOT_BUDGET;
    spent = 0;
    if (exhausted) setAlarm(alarm);
  }

  function setAlarm(time: number): void {
    const present = now();
    alarm = time;
    ringAt = time < NEVER ? Math.min(Math.max(time, present + LEAD), present + LONGEST * 1000) : NEVER;
    // With the budget spent, the last timer stays and ticks every millisecond until the program yields.
    if (spent < SLOT_BUDGET) {
      release();
      if (time < NEVER) {
        const delay = spent === SLOT_BUDGET - 1 ? REPEAT : Math.max((ringAt - now()) / 1000, 0.1);
        slot = hardware.add({ type: 'EXEC', fn: onTick, time: delay, interval: REPEAT });
        if ((spent || slot >= SLOT_BUDGET) && !spent++) board.defer(refillBudget);
      }
    }
    // The event loop serves an alarm that is too close for the hardware, or that found no slot.
    board.setAlarm(time < ringAt || slot < 0 ? time : NEVER);
  }

  /** save() stops every hardware timer, so a saved program sets its own again. */
  function restore(): void {
    spent = 0;
    setAlarm(alarm);
  }

  return derive(board, {
    name: 'native timer',
    preempts: true,
    start(alarmHandler, onWallClock): void {
      onAlarm = alarmHandler;
      board.start(alarmHandler, onWallClock);
      E.on('kill', release);
      E.on('init', restore);
    },
    stop(): void {
      release();
      alarm = ringAt = NEVER;
      spent = 0;
      board.stop();
      E.removeListener('kill', release);
      E.removeListener('init', restore);
    },
    setAlarm,
  });
}
