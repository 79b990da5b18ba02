import { after, cancel, every, ms, restart, seconds } from 'tickwork';
import { millisFor } from './harness.app.ts';
import type { Subject } from './harness.app.ts';

const AT_ONCE = ms(0);
const LATER = seconds(1);

export const tickwork: Subject = {
  addPending: (index, callback) => void after(seconds(3600 + ((index * 7919) % 1000)), callback),
  hop(count, done): void {
    const next = (): void => void (count-- ? after(AT_ONCE, next) : done());
    next();
  },
  startAndCancel(count, callback): void {
    for (let turn = 0; turn < count; turn++) cancel(after(LATER, callback));
  },
  restart(count, callback): number {
    const timer = after(LATER, callback);
    const took = millisFor(() => {
      for (let turn = 0; turn < count; turn++) restart(timer);
    });
    cancel(timer);
    return took;
  },
  periodic(millis, callback): () => void {
    const timer = every(ms(millis), callback);
    return () => void cancel(timer);
  },
};
