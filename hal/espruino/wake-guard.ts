/**
 * Keeps an STM32 from sleeping through an alarm.
 *
 * Espruino ends a light sleep with a task on its hardware timer, and takes the task away if something else, such as the
 * SysTick of every 200 ms, wakes it first. Since 2v29, when that leaves the timer's list empty, the time already slept
 * is taken off the next task as well. A task with no time left fires before the sleep begins, and the board sleeps on
 * to the next SysTick. So the list is kept from being empty, by tasks that do nothing, for the last part of each wait.
 */
import type { Espruino, Pin } from './globals.ts';

interface TimerModule {
  add(task: { type: 'SET'; pin: Pin; time: number }): number;
}

declare const require: (name: 'timer') => TimerModule;
declare const process: Espruino['process'];
declare const E: { getFlags(): { deepSleep: number } };
declare const USB: { isConnected(): boolean };
/** A task has to write to some pin, and writing to an input changes nothing. */
declare const BTN1: Pin;

/** A pending task prevents deep sleep, so a longer wait than this, in µs, is split, and only its end is guarded. */
const LONGEST_GUARDED = 300000;
/** The first part can end a whole SysTick late. */
const END_OF_LIGHT_SLEEP = 250000;
/** Deep sleep has another timer, and needs only the time to start the clocks and USB again. */
const END_OF_DEEP_SLEEP = 40000;
/** Waits are measured on an RC oscillator, which can be this much slower than the hardware timer's crystal. */
const CLOCK_MISMATCH = 1.125;

/** Given an alarm and the present, in µs, returns when to wake: at the alarm, or before it to ask again. */
export type WakeGuard = (alarm: number, now: number) => number;

let isSuspended = false;

/** For a source that keeps a task of its own on the hardware timer, which does the guard's work. */
export function suspendWakeGuard(suspended: boolean): void {
  isSuspended = suspended;
}

/** For an STM32 only. There is no guard for firmware from before the fault. @seldom */
export function wakeGuard(): WakeGuard | undefined {
  if (process.env.MODULES.split(',').indexOf('timer') < 0) return undefined;
  const hardware = require('timer');
  const task = { type: 'SET' as const, pin: BTN1, time: 0 };
  let guardedUntil = 0;

  return (alarm, now): number => {
    // On USB the board never sleeps.
    if (isSuspended || USB.isConnected()) return alarm;
    if (alarm - now > LONGEST_GUARDED) return alarm - (E.getFlags().deepSleep ? END_OF_DEEP_SLEEP : END_OF_LIGHT_SLEEP);
    // There are only 16 slots, so an alarm that is moved again and again shares the tasks that are there.
    if (guardedUntil > now) return Math.min(alarm, guardedUntil);
    if (alarm <= now) return alarm;
    // Espruino adds no task of its own while an earlier one is pending. The second covers what is left after the first.
    task.time = (alarm - now) / 1000 - 1;
    if (task.time > 0) hardware.add(task);
    task.time = (task.time + 2) * CLOCK_MISMATCH;
    hardware.add(task);
    return (guardedUntil = alarm);
  };
}
