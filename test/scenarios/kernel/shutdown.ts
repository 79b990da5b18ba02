import { after, boot, cancel, every, ms, shutdown, uptime } from 'tickwork';
import { ticklessSource } from 'tickwork/hal';

const before = every(ms(300), () => console.log('the old kernel runs'));

function bootAgain(): void {
  try {
    uptime();
  } catch (error) {
    console.log((error as Error).message, cancel(before));
  }
  boot(ticklessSource());
  clearInterval(every(ms(50), () => console.log('clearInterval did nothing')));
  after(ms(400), () => console.log('the new kernel runs\n@done'));
}

after(ms(50), () => {
  shutdown();
  setTimeout(bootAgain, 400);
});
