// Press the button as soon as the LED lights up, and not before.
import { ms, seconds, sleep, spawn, uptime, waitForEdge } from 'tickwork';

const BUTTON = D2;
const PRESS = { edge: 'rising', debounce: ms(20) } as const;

pinMode(BUTTON, 'input_pulldown');
spawn(async () => {
  for (;;) {
    const early = await waitForEdge(BUTTON, { ...PRESS, timeout: seconds(1 + 2 * Math.random()) });
    if (early) {
      console.log('Too early!');
    } else {
      LED1.set();
      const lit = uptime();
      const press = await waitForEdge(BUTTON, { ...PRESS, timeout: seconds(2) });
      LED1.reset();
      console.log(press ? `${Math.round((press.time - lit) / 1000)} ms` : 'Too slow!');
    }
    await sleep(seconds(1));
  }
});
