/** Tasks that take turns, first come first served, above the model of the timers. Each has one wait at a time. */
import { setImmediate } from 'node:timers/promises';
import { createModel } from '../model.ts';

export const failure = (name: string) => Object.assign(new Error(name), { name });

export interface Task {
  id: number;
  ended?: boolean;
  /** Its next wait is to reject. */
  cancelled?: boolean;
  suspended?: boolean;
  /** It goes ahead of the others. */
  urgent?: boolean;
}

export interface Wait {
  task: Task;
  /** What it is for. Whoever ends a wait finds it by this. */
  on: unknown;
  /** An outcome that is an error rejects. Only the first call counts, and returns true. */
  end(outcome?: unknown): boolean;
  /** The task that works on its behalf, and is cancelled if the wait ends first. */
  child?: Task;
}

interface WaitOptions {
  /** Gives the outcome if there is no need to wait. The task then keeps its turn. */
  ready?(): { outcome: unknown } | false;
  begin?(wait: Wait): void;
  due?: number;
  /** Gives the outcome at `due`. */
  late?(): unknown;
}

/** All code outside `spawn`, and so every timer's callback. */
export const MAIN: Task = { id: -1 };

export class Scheduler {
  readonly clock = createModel(() => this.report(failure('an error in a callback')));
  readonly report: (error: Error) => void;
  current = MAIN;
  /** Oldest first. */
  waits: Wait[] = [];
  private readonly tasks: Task[] = [];
  private turns: { task: Task; run(): void }[] = [];

  constructor(report: (error: Error) => void) {
    this.report = report;
  }

  now = () => this.clock.uptime();
  living = (id: number) => this.tasks.find((task) => task.id === id && !task.ended);
  waitsOn = (on: unknown) => this.waits.filter((wait) => wait.on === on);
  waitOf = (task?: Task) => this.waits.find((wait) => wait.task === task);
  queue = (task: Task, run: () => void) => void this.turns.push({ task, run });

  runAs(task: Task, run: () => void): void {
    const caller = this.current;
    this.current = task;
    run();
    this.current = caller;
  }

  arm(due: number, callback: () => void): number {
    return this.clock.after(due - this.now(), () => this.runAs(MAIN, callback));
  }

  /** `claim` gets the result or the error, and returns true if somebody takes it. */
  spawn(body: () => Promise<unknown>, claim?: (outcome: unknown) => boolean): Task {
    const task: Task = { id: this.tasks.length + 1 };
    const finish = (outcome) => {
      task.ended = true;
      for (const wait of this.waitsOn(task)) wait.end();
      if (!claim?.(outcome) && outcome instanceof Error && outcome.name !== 'CancelledError') this.report(outcome);
    };
    this.tasks.push(task);
    this.queue(task, () => body().then(finish, finish));
    return task;
  }

  wait(on: unknown, { ready, begin, due = Infinity, late }: WaitOptions): Promise<unknown> {
    const task = this.current;
    const atOnce = !task.cancelled && ready?.();
    if (atOnce) return Promise.resolve(atOnce.outcome);
    return new Promise((resolve, reject) => {
      const timer = due < Infinity ? this.arm(due, () => end(late?.())) : 0;
      const end = (outcome?: unknown) => {
        if (!this.waits.includes(wait)) return false;
        this.waits = this.waits.filter((other) => other !== wait);
        this.clock.cancel(timer);
        this.queue(task, () => (outcome instanceof Error ? reject : resolve)(outcome));
        this.cancelChild(wait);
        return true;
      };
      const wait: Wait = { task, on, end };
      this.waits.push(wait);
      if (task.cancelled) end(failure('CancelledError'));
      else begin?.(wait);
      task.cancelled = false;
    });
  }

  cancel(task: Task): void {
    const wait = this.waitOf(task);
    if (wait) this.cancelChild(wait);
    if (task.suspended) this.resume(task);
    if (wait) wait.end(failure('CancelledError'));
    else task.cancelled = true;
  }

  private cancelChild(wait: Wait): void {
    if (wait.child && !wait.child.ended) this.cancel(wait.child);
    wait.child = undefined;
  }

  /** If the task is ready, it goes behind the others that are. */
  resume(task: Task): void {
    task.suspended = false;
    this.turns.sort((one, other) => +(one.task === task) - +(other.task === task));
  }

  /** Once the promise reactions are over, serves the timers that are due, and then one task. False if none is ready. */
  private async takeTurn(): Promise<boolean> {
    await setImmediate();
    this.current = MAIN;
    this.clock.advance(0);
    const turn = this.turns.find(({ task }) => task.urgent) ?? this.turns.find(({ task }) => !task.suspended);
    if (!turn) return false;
    this.turns = this.turns.filter((other) => other !== turn);
    this.current = turn.task;
    queueMicrotask(turn.run);
    return true;
  }

  async advance(duration: number): Promise<void> {
    for (const end = this.now() + duration; this.now() < end;) {
      // The second try is for a task that waits for a promise which a timer has just settled.
      while ((await this.takeTurn()) || (await this.takeTurn()));
      this.clock.advance(Math.min(this.clock.nextExpiry(), end - this.now()));
    }
  }
}
