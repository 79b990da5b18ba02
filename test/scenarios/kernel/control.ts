import { after, cancel, debounce, every, isRunning, ms, nextExpiry, pause, remaining, resume, retime } from 'tickwork';

console.log('idle', nextExpiry());

let beats = 0;
const beat = every(ms(5000), () => {
  console.log('beat', ++beats);
  if (beats === 2) console.log('paused', pause(beat), isRunning(beat), remaining(beat) > 0);
  if (beats === 3) cancel(beat);
});
console.log('retimed', retime(beat, ms(400)), nextExpiry() <= ms(400));

const quiet = debounce(ms(700), () => {
  console.log('quiet; resumed', resume(beat), isRunning(beat));
  after(ms(600), () => console.log('finished ' + isRunning(beat) + '\n@done'));
});
quiet();
after(ms(500), quiet);
