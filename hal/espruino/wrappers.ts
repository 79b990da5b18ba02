/**
 * Puts functions of the kernel's in the place of Espruino's globals. Several programs may each have done so, so a
 * wrapper keeps the function that it replaced under that global's name, and can be taken out of the middle of the chain.
 */
declare const global: Link;

type Link = Record<string, unknown>;

/** Does nothing if the wrapper is in the chain already. @seldom */
export function wrap(name: string, wrapper: unknown): void {
  if ((wrapper as Link)[name]) return;
  (wrapper as Link)[name] = global[name];
  global[name] = wrapper;
}

/** A wrapper that some other code has wrapped in its turn has to stay. @seldom */
export function unwrap(name: string, wrapper: unknown): void {
  let holder = global;
  while (holder && holder[name] !== wrapper) holder = holder[name] as Link;
  if (!holder) return;
  const inner = (wrapper as Link)[name];
  // A global that is deleted uncovers the built-in, if that is what was there.
  delete holder[name];
  if (holder[name] !== inner) holder[name] = inner;
  delete (wrapper as Link)[name];
}

/** The function at the far end of the chain. @seldom */
export function innermost<Function>(name: string): Function {
  let holder = global;
  while (holder[name]) holder = holder[name] as Link;
  return holder as Function;
}

interface Emitter {
  removeListener(event: string, listener: unknown): void;
  removeAllListeners(event: string): void;
}

/** Whether any listener is left. Espruino's list keeps its length when one is removed. @seldom */
export function isHeard(emitter: object, event: string): boolean {
  return !!Object.keys((emitter as Link)['#on' + event] || {}).length;
}

/**
 * Also removes a list that is left empty, which would take RAM, and keep Espruino from printing uncaught errors.
 * @seldom
 */
export function unlisten(emitter: object, event: string, listener: unknown): void {
  (emitter as Emitter).removeListener(event, listener);
  if ((emitter as Link)['#on' + event] && !isHeard(emitter, event)) (emitter as Emitter).removeAllListeners(event);
}
