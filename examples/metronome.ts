// A knob sets the tempo, and the button holds the beat. Turning the knob never skips or doubles a beat.
import { after, every, hz, ms, pause, resume, retime } from 'tickwork';

const KNOB = D28;
const BUTTON = D2;

const beat = every(
  hz(2),
  () => {
    LED1.set();
    after(ms(40), () => LED1.reset());
  },
  { name: 'beat' },
);

every(
  ms(50),
  () => {
    const beatsPerMinute = 40 + 200 * analogRead(KNOB);
    retime(beat, hz(beatsPerMinute / 60));
  },
  { name: 'knob' },
);

pinMode(BUTTON, 'input_pulldown');
setWatch(() => pause(beat) || resume(beat), BUTTON, { edge: 'rising', repeat: true, debounce: 20 });
