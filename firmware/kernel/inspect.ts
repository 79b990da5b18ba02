/** A view of the running timers, for the parts of the kernel that work on all of them. */
import { SLOTS } from '../../hal/queue-format.ts';
import { pages } from './core.ts';
import type { Detail } from './core.ts';
import { handleAt } from '#queue';

/** The short number by which people name a timer: timers count from 1 in the order of starting. */
export function idOf(timer: number): number {
  return Math.floor(timer / SLOTS);
}

export function slotCount(): number {
  return pages.length * 32;
}

/** What is known of the timer in a slot, if there is one. */
export function detailAt(slot: number): Detail | undefined {
  const action = slot < slotCount() ? pages[slot >> 5][slot & 31] : undefined;
  return typeof action === 'function' ? { run: action } : action;
}

/** Visits each running timer that has more than a bare callback. The caller holds a critical section. */
export function forEachTimer(visit: (timer: number, detail: Detail) => void): void {
  pages.forEach((page, number) => {
    page.forEach((action, index) => {
      if (typeof action === 'object') visit(handleAt(number * 32 + index), action);
    });
  });
}
