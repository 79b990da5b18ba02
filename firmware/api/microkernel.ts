/** The timers of Zephyr's microkernel: a pool of them, each giving a semaphore when it expires. */
import { critical, inInterrupt, poll } from '#engine';
import { kernel, perBoot } from '../kernel/boot.ts';
import { fail, reject } from '../kernel/checks.ts';
import { currentTick, isTickCount, takeElapsed, tickBoundary, tickTime } from '../kernel/clock/ticks.ts';
import { MAX_DURATION } from '../kernel/clock/units.ts';
import { createSemaphore, give, tryTake } from '../kernel/tasks/semaphores.ts';
import type { Semaphore } from '../kernel/tasks/semaphores.ts';
import { forbidInInterrupt } from '../kernel/tasks/sleep.ts';
import { wait, whenEnded } from '../kernel/tasks/wait.ts';
import type { Wait } from '../kernel/tasks/wait.ts';
import { isCancelled } from '../kernel/tasks/waking.ts';
import { refuse } from '../kernel/timers/options.ts';
import { arm, deliverOverdue, disarm } from '../kernel/timers/owned-timer.ts';
import type { OwnedTimer } from '../kernel/timers/owned-timer.ts';

export type ktimer_t = number;
export type ksem_t = Semaphore;

export const RC_OK = 0;
export const RC_FAIL = 1;
export const RC_TIME = 2;
export const TICKS_NONE = 0;
export const TICKS_UNLIMITED = -1;
/** The size of the pool, unless the boot option of this name or a lower `maxTimers` says otherwise. */
export const NUM_TIMER_PACKETS = 32;

interface Packet extends OwnedTimer {
  semaphore?: ksem_t;
}

const pool = /*#__PURE__*/ perBoot(() => ({
  timers: [] as (Packet | undefined)[],
  free: Math.min(kernel().NUM_TIMER_PACKETS || NUM_TIMER_PACKETS, kernel().maxTimers),
}));

/** No id is given twice, so one that was freed cannot reach another task's timer. */
let lastId = 0;

function checkPacketLeft(): void {
  if (!pool().free) fail('all NUM_TIMER_PACKETS are in use');
}

/** Waits with a time limit, and holds a packet meanwhile. Returns nothing when there is no packet, or no timer. */
function waitWithPacket<Result>(ticks: number, line?: Wait<Result>[], timedOut?: Result): Promise<Result> | undefined {
  const owner = pool();
  const waiting = owner.free ? wait(line, tickBoundary(ticks), timedOut) : undefined;
  if (!waiting) return undefined;
  // The packet goes last, so that code which is broken off cannot take one for good.
  whenEnded(waiting, () => owner.free++);
  owner.free--;
  return waiting.promise;
}

function find(timer: ktimer_t): Packet {
  return (typeof timer === 'number' && pool().timers[timer]) || reject('timer', timer);
}

function checked(semaphore: ksem_t | undefined): ksem_t {
  return semaphore && semaphore.waiters ? semaphore : reject('semaphore', semaphore);
}

export function task_timer_alloc(): ktimer_t {
  deliverOverdue();
  return critical(() => {
    checkPacketLeft();
    pool().free--;
    pool().timers[++lastId] = {};
    return lastId;
  });
}

export function task_timer_start(timer: ktimer_t, duration: number, period: number, semaphore: ksem_t): void {
  checked(semaphore);
  if (!isTickCount(duration, -MAX_DURATION)) reject('duration', duration);
  if (!isTickCount(period, -MAX_DURATION)) reject('period', period);
  deliverOverdue();
  const first = tickBoundary(duration);
  const interval = tickTime(period);
  critical(() => {
    const packet = find(timer);
    if (duration <= 0 || period < 0) disarm(packet);
    else if (!arm(packet, 'microkernel', first, () => give(semaphore), interval)) refuse();
    packet.semaphore = semaphore;
  });
}

export function task_timer_restart(timer: ktimer_t, duration: number, period: number): void {
  task_timer_start(timer, duration, period, find(timer).semaphore || fail('timer was never started'));
}

export function task_timer_stop(timer: ktimer_t): void {
  // The specification's example stops a timer and then asks whether it had expired, after work that never yields.
  poll();
  const packet = find(timer);
  critical(() => disarm(packet));
}

export function task_timer_free(timer: ktimer_t): void {
  deliverOverdue();
  critical(() => {
    disarm(find(timer));
    delete pool().timers[timer];
    pool().free++;
  });
}

export const DEFINE_SEMAPHORE: () => ksem_t = createSemaphore;

export function task_sem_give(semaphore: ksem_t): void {
  deliverOverdue();
  give(checked(semaphore));
}

/** With `TICKS_NONE`, and in an interrupt, the code comes at once and not as a promise. */
export function task_sem_take(semaphore: ksem_t, timeout: typeof TICKS_NONE): number;
export function task_sem_take(semaphore: ksem_t, timeout: number): Promise<number>;
export function task_sem_take(semaphore: ksem_t, timeout: number): number | Promise<number> {
  checked(semaphore);
  // A take that can wait gets an overdue give all the same, and without running callbacks on top of its own stack.
  if (timeout === TICKS_NONE) return (poll(), tryTake(semaphore) ? RC_OK : RC_FAIL);
  if (inInterrupt()) return RC_FAIL;
  return critical(() => {
    if (!isTickCount(timeout, TICKS_UNLIMITED)) return Promise.resolve(RC_FAIL);
    if (!isCancelled() && tryTake(semaphore)) return Promise.resolve(RC_OK);
    if (timeout === TICKS_UNLIMITED) return wait(semaphore.waiters)!.promise;
    return waitWithPacket(timeout, semaphore.waiters, RC_TIME) || Promise.resolve(RC_FAIL);
  });
}

export function task_sem_count_get(semaphore: ksem_t): number {
  poll();
  return checked(semaphore).count;
}

export function task_sem_reset(semaphore: ksem_t): void {
  poll();
  checked(semaphore).count = 0;
}

export function task_sleep(ticks: number): Promise<void> {
  forbidInInterrupt('task_sleep');
  if (!isTickCount(ticks, -MAX_DURATION)) reject('ticks', ticks);
  return critical(() => {
    checkPacketLeft();
    return waitWithPacket<void>(Math.max(0, ticks)) || refuse();
  });
}

export const sys_tick_get: () => number = currentTick;
export const sys_tick_get_32 = (): number => currentTick() >>> 0;

/** Returns the ticks since `reftime.value`, and sets that to the present tick. */
export function sys_tick_delta(reftime: { value?: number }): number {
  return takeElapsed(reftime, currentTick());
}
