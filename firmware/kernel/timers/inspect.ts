/** A view of the running timers, for the parts of the kernel that work on all of them. */
import { labelOf, timerFrom } from '#engine';
import { SERIAL_BASE, SLOTS } from '../engine/contract.ts';
import type { Label } from '../engine/contract.ts';

/** The short number by which people name a timer: timers count from 1 in the order of starting. A task's id stays as it is. */
export function idOf(timer: number): number {
  return timer < SLOTS ? timer : Math.floor(timer / SLOTS) - SERIAL_BASE;
}

/** Where to go on from, with `timerFrom`, once `timer` has been seen. */
export function slotAfter(timer: number): number {
  return (timer & (SLOTS - 1)) + 1;
}

/** Visits each running timer that has a label. The caller holds a critical section. */
export function forEachLabelled(visit: (timer: number, label: Label) => void): void {
  for (let timer = timerFrom(0, true); timer; timer = timerFrom(slotAfter(timer), true)) visit(timer, labelOf(timer));
}
