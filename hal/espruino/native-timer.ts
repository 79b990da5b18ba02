/**
 * A source whose alarm is a hardware timer, so that it interrupts running JavaScript between statements. The event
 * loop's alarm is set as well, for the same time, and serves whatever the hardware does not.
 */
import { derive } from '../derive.ts';
import { NEVER } from '../hal.ts';
import type { Hal } from '../hal.ts';
import type { Espruino, Pin } from './globals.ts';
import { hardwareTicker } from './hardware-ticker.ts';
import { ticklessSource } from './tickless.ts';
import { suspendWakeGuard } from './wake-guard.ts';
import { unwrap, wrap } from './wrappers.ts';

declare const process: Espruino['process'];
declare const E: Espruino['E'];

// All in µs.
/** Setting the hardware and getting into a tick take up to this long, so the tick is asked for that much sooner. */
const HEAD_START = 1500;
/** A tick that is no earlier than this waits out the rest. */
const LONGEST_SPIN = 2000;
/** The interrupted program gets at least this long, so that a call returns before its own expiry. */
const LEAD = 3000;
/** An STM32's timer reaches about 51 s, which is the least of any board. */
const LONGEST = 3e7;

export function nativeTimerSource(): Hal {
  const env = process.env;
  if (env.MODULES.split(',').indexOf('timer') < 0 || env.BOARD === 'LINUX' || env.EMULATED) {
    throw new Error('tickwork: nativeTimerSource needs the hardware timer of a board with Espruino 2v29 or later');
  }
  const board = ticklessSource();
  const now = board.now;
  const ticker = hardwareTicker(now, onTick, () => board.defer(onYield));

  let onAlarm: () => void;
  let alarm = NEVER;
  /** When a tick should call `onAlarm`. */
  let ringAt = NEVER;
  /** A tick must not see half of a change. It comes again. */
  let isChanging = false;
  let isRinging = false;
  let hasMissed = false;

  function setTicks(): void {
    isChanging = true;
    if (ringAt < NEVER) ticker.tickFrom(ringAt - HEAD_START, hasMissed);
    else ticker.cancel();
    isChanging = hasMissed = false;
  }

  function setAlarm(time: number): void {
    isChanging = true;
    board.setAlarm((alarm = time));
    const wait = time - now();
    ringAt = wait < LEAD ? time - wait + LEAD : wait < LONGEST || time >= NEVER ? time : time - wait + LONGEST;
    setTicks();
  }

  function onTick(): void {
    if (isChanging || ringAt >= NEVER) return;
    if (now() < ringAt - LONGEST_SPIN) {
      // A pulse that began in the meantime has brought the tick forward.
      if (!ticker.isStuck) setTicks();
      return;
    }
    while (now() < ringAt);
    isRinging = true;
    onAlarm();
    isRinging = false;
  }

  function onEventLoopAlarm(): void {
    // Ctrl-C can have broken off a tick.
    isRinging = false;
    hasMissed = now() >= ringAt;
    onAlarm();
  }

  function onYield(): void {
    if (ticker.isStuck) restore();
    else ticker.unstick();
  }

  /** Also after save(), which stops every hardware timer. */
  function restore(): void {
    ticker.unstick();
    setAlarm(alarm);
  }

  /** In the place of `digitalPulse`. With a length of zero, that waits until the hardware has no task at all. */
  function pulse(pin: Pin, level: unknown, length: unknown): void {
    const makesWay = ringAt < NEVER && (ticker.delaysPulses || length === 0);
    if (makesWay) {
      isChanging = true;
      ticker.cancel();
    }
    try {
      (pulse as unknown as { digitalPulse: typeof pulse }).digitalPulse(pin, level, length);
    } finally {
      // Once it has rung, the alarm is set again in any case.
      if (makesWay && !isRinging) setTicks();
    }
  }

  return derive(board, {
    name: 'native timer',
    preempts: true,
    start(alarmHandler, onWallClock): void {
      onAlarm = alarmHandler;
      suspendWakeGuard(true);
      board.start(onEventLoopAlarm, onWallClock);
      wrap('digitalPulse', pulse);
      E.on('init', restore);
    },
    stop(): void {
      alarm = ringAt = NEVER;
      ticker.unstick();
      setTicks();
      board.stop();
      suspendWakeGuard(false);
      unwrap('digitalPulse', pulse);
      E.removeListener('init', restore);
    },
    setAlarm,
  });
}
