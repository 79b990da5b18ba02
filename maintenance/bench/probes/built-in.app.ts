import { millisFor, serve } from './harness.app.ts';

serve({
  addPending: (index, callback) => void setTimeout(callback, 3.6e6 + ((index * 7919) % 1000) * 1000),
  hop(count, done): void {
    const next = (): void => void (count-- ? setTimeout(next, 0) : done());
    next();
  },
  startAndCancel(count, callback): void {
    for (let turn = 0; turn < count; turn++) clearTimeout(setTimeout(callback, 1000));
  },
  restart(count, callback): number {
    let timer = setTimeout(callback, 1000);
    const took = millisFor(() => {
      for (let turn = 0; turn < count; turn++) {
        clearTimeout(timer);
        timer = setTimeout(callback, 1000);
      }
    });
    clearTimeout(timer);
    return took;
  },
  periodic(millis, callback): () => void {
    const timer = setInterval(callback, millis);
    return () => clearInterval(timer);
  },
});
