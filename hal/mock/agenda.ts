import { NEVER } from '../hal.ts';

export interface BoardEvent {
  time: number;
  run: () => void;
}

/** Events in the order of their times. Equal times keep the order in which they were added. */
export class Agenda {
  /** Latest first, so that the next is popped. */
  private readonly events: BoardEvent[] = [];

  /** When the first event is due, or `NEVER`. */
  get next(): number {
    return this.events.length ? this.events[this.events.length - 1].time : NEVER;
  }

  add(time: number, run: () => void): BoardEvent {
    const event = { time, run };
    let index = this.events.length;
    while (index > 0 && this.events[index - 1].time <= time) index--;
    this.events.splice(index, 0, event);
    return event;
  }

  remove(event: BoardEvent): void {
    const index = this.events.lastIndexOf(event);
    if (index >= 0) this.events.splice(index, 1);
  }

  runNext(): void {
    this.events.pop()?.run();
  }
}
