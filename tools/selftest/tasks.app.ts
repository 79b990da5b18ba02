import { ms, sleep, spawn, withTimeout } from 'tickwork';
import { type Probe, serve } from './serve.app.ts';

const tasks: Probe<'tasks'> = (done) => {
  const events: string[] = [];
  spawn(async () => {
    events.push('first starts');
    try {
      await withTimeout(ms(20), new Promise(() => undefined));
    } catch (error) {
      events.push((error as Error).name);
    }
  });
  spawn(async () => {
    events.push('second starts');
    await sleep(ms(60));
    events.push('second wakes');
    done(events);
  });
  events.push('spawned');
};

serve({ tasks });
