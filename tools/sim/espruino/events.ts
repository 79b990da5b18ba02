/** On Espruino every object has `on` and `emit`, and keeps its listeners in a property of its own. */
import type { Machine } from './machine.ts';

export type Callback = ((...values: unknown[]) => unknown) | string;
type Emitter = Record<string, Callback[] | undefined>;

const PREFIX = '#on';

export function listenersOf(emitter: object, event: string): Callback[] {
  return [...((emitter as Emitter)[PREFIX + event] ?? [])];
}

export function checkCallback(callback: unknown): asserts callback is Callback {
  if (typeof callback !== 'function' && typeof callback !== 'string') {
    throw new TypeError('The callback must be a function or a String');
  }
}

export function invoke({ realm }: Machine, callback: Callback, self?: object, values: unknown[] = []): void {
  if (typeof callback === 'string') realm.evaluate(callback);
  else callback.apply(self, values);
}

/** Calls the listeners at once. Returns whether there were any. */
export function emitNow(machine: Machine, emitter: object, event: string, ...values: unknown[]): boolean {
  const listeners = listenersOf(emitter, event);
  for (const listener of listeners) invoke(machine, listener, emitter, values);
  return listeners.length > 0;
}

/** Calls the present listeners from the event loop, as `emit` does. */
export function emitLater(machine: Machine, emitter: object, event: string, ...values: unknown[]): void {
  const { board } = machine.hardware;
  for (const listener of listenersOf(emitter, event)) {
    board.schedule(board.time, () => invoke(machine, listener, emitter, values));
  }
}

/** `onListen` hears of each new listener. */
export function installEvents(machine: Machine, onListen: (emitter: object, event: string) => void): void {
  const { realm } = machine;

  function add(emitter: Emitter, event: string, listener: unknown, isFirst: boolean): void {
    if (typeof event !== 'string') throw new TypeError('First argument must be String');
    checkCallback(listener);
    const others = listenersOf(emitter, event);
    emitter[PREFIX + event] = realm.adopt(isFirst ? [listener, ...others] : [...others, listener]);
    onListen(emitter, event);
  }

  function on(this: Emitter, event: string, listener: unknown): void {
    add(this, event, listener, false);
  }

  realm.addMethods(realm.global.Object.prototype, {
    on,
    addListener: on,
    prependListener(this: Emitter, event: string, listener: unknown): void {
      add(this, event, listener, true);
    },
    emit(this: Emitter, event: string, ...values: unknown[]): void {
      emitLater(machine, this, event, ...values);
    },
    removeListener(this: Emitter, event: string, listener: Callback): void {
      const index = listenersOf(this, event).indexOf(listener);
      if (index >= 0) this[PREFIX + event]?.splice(index, 1);
    },
    removeAllListeners(this: Emitter, event?: string): void {
      const keys = event === undefined ? Object.keys(this).filter((key) => key.startsWith(PREFIX)) : [PREFIX + event];
      for (const key of keys) delete this[key];
    },
  });
}
