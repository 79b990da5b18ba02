/** A source whose alarm is a hardware timer, so that it interrupts running JavaScript between statements. */
import { derive } from '../derive.ts';
import { NEVER } from '../hal.ts';
import type { Hal } from '../hal.ts';
import type { Espruino } from './globals.ts';
import { ticklessSource } from '#tickless';

interface TimerModule {
  add(task: { type: 'EXEC'; fn: () => void; time: number; interval: number }): number;
  remove(id: number): void;
}

declare const require: (name: 'timer') => TimerModule;
declare const process: Espruino['process'];
declare const E: Espruino['E'];

/** The timer repeats at this interval, in ms, until its alarm is served, because Espruino can drop a tick. */
const REPEAT = 1;
/** Well over `REPEAT`, which is about the most that Espruino wrongly takes off a delay. */
const SHORTEST = 2;
/** Setting the hardware takes about this many ms, so the ticks begin that much sooner. */
const HEAD_START = 4.5;
/** If the hardware has not served an alarm this many µs after its time, the event loop does. */
const GRACE = 5000;
/** The interrupted program gets at least this long, in µs, so that a call returns before its own expiry. */
const LEAD = 1500;
/** An STM32's timer reaches about 51 s, which is the least of any board. In ms. */
const LONGEST = 30000;
/** Espruino has 16 timer slots, and frees a used one only from its event loop. Busy code may set this many alarms. */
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
  /** Alarms set since the event loop last ran, once their slots began to pile up. */
  let spent = 0;
  /** A tick must not see half of a change. It comes again. */
  let setting = false;
  let ticking = false;

  function release(): void {
    if (slot >= 0) hardware.remove(slot);
    slot = -1;
  }

  /**
   * The old task is gone by now, for two reasons. Ticks that fall a microsecond apart stop an RP2040's timer, and
   * joining an empty list is what restarts a timer that has stopped.
   */
  function tickAfter(millis: number): void {
    const task = { type: 'EXEC', fn: onTick, time: Math.max(millis, SHORTEST), interval: REPEAT } as const;
    // Espruino can take the time since it last set the hardware off such a task, and one that is left with none never
    // ticks. Inside a tick that time is short. Anywhere else, a first task that is thrown away makes it so.
    slot = hardware.add(task);
    if (slot >= 0 && !ticking) {
      hardware.remove(slot);
      slot = hardware.add(task);
    }
    if ((spent || slot >= SLOT_BUDGET) && !spent++) board.defer(refillBudget);
  }

  function onTick(): void {
    if (setting || now() < ringAt - REPEAT * 1000) return;
    // The next tick would be late, so the rest is waited out here.
    while (now() < ringAt);
    ticking = true;
    onAlarm();
    ticking = false;
  }

  function refillBudget(): void {
    const exhausted = spent >= SLOT_BUDGET;
    spent = 0;
    if (exhausted) setAlarm(alarm);
  }

  function setAlarm(time: number): void {
    setting = true;
    const present = now();
    alarm = time;
    ringAt = time < NEVER ? Math.min(Math.max(time, present + LEAD), present + LONGEST * 1000) : NEVER;
    // With the budget spent, the last timer stays and ticks every millisecond until the program yields.
    if (spent < SLOT_BUDGET) {
      release();
      if (time < NEVER) tickAfter(spent < SLOT_BUDGET - 1 ? (ringAt - present) / 1000 - HEAD_START : 0);
    }
    // The event loop serves an alarm that is too close for the hardware, that found no slot, or that was lost.
    board.setAlarm(time < ringAt || slot < 0 ? time : time + GRACE);
    setting = false;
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
