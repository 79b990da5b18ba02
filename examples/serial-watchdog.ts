// Lights the LED when Serial1 has been silent for two seconds, and puts it out when data comes.
import { after, restart, seconds } from 'tickwork';
import type { Timer } from 'tickwork';

function watchForSilence(): Timer {
  return after(
    seconds(2),
    () => {
      LED1.set();
      console.log('link lost');
    },
    { name: 'silence' },
  );
}

let silence = watchForSilence();

Serial1.setup(9600);
Serial1.on('data', () => {
  if (restart(silence)) return;
  // The timer had finished, so this is the first data since the link was lost.
  LED1.reset();
  console.log('link back');
  silence = watchForSilence();
});
