// This one file runs in the test, in the simulator and on the board.
import { after, every, ms, seconds, uptime } from 'tickwork';

every(seconds(1), () => {
  LED1.set();
  after(ms(100), () => LED1.reset());
  console.log(`up for ${Math.round(uptime() / seconds(1))} s`);
});
