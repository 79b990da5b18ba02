/** Aborted by the first Ctrl-C or request to end, so that a command can finish in order. A second one ends it at once. */
export function interruptSignal(): AbortSignal {
  const interrupted = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => interrupted.abort());
  return interrupted.signal;
}
