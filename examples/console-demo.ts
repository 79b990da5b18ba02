// Three timers and a task to look at with "tickwork console" and "tickwork top". The task is greedy, and makes them late.
import { every, hz, ms, seconds, sleep, spawn, uptime } from 'tickwork';
import { startConsole } from 'tickwork/console';

let sum = 0;
let samples = 0;

every(
  hz(10),
  () => {
    sum += E.getTemperature();
    samples++;
  },
  { name: 'sample', missed: 'skip' },
);

every(ms(250), () => LED1.toggle(), { name: 'blink' });

// Stands for a slow display driver: nothing else runs until it returns.
spawn(
  async () => {
    for (;;) {
      await sleep(ms(1070));
      const end = uptime() + ms(230);
      while (uptime() < end);
    }
  },
  { name: 'redraw' },
);

every(
  seconds(5),
  () => {
    console.log(`report: ${samples} samples, sum ${sum.toFixed(1)}`);
    sum = samples = 0;
  },
  { name: 'report' },
);

startConsole();
