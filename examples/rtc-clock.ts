// A clock that keeps the time of a DS3231's 32,768 Hz output. It blinks each second, and prints the time each minute.
import { at, boot, every, seconds, timeOfDay } from 'tickwork';
import { pinSource } from 'tickwork/hal';

// GP2 of a Raspberry Pi Pico. On another board, change the pin.
const WAVE = D2;

// The chip's output only pulls low.
pinMode(WAVE, 'input_pullup');
boot(pinSource({ pin: WAVE, hz: 32768 }));

every(seconds(1), () => LED1.toggle(), { name: 'blink' });

function showNextMinute(): void {
  const next = new Date((Math.floor(timeOfDay().getTime() / 60_000) + 1) * 60_000);
  const show = (): void => {
    const gained = (new Date().getTime() - timeOfDay().getTime()) / 1000;
    console.log(`${next.toISOString().slice(11, 16)}  the board's own clock has gained ${gained.toFixed(2)} s`);
    showNextMinute();
  };
  at(next, show, { name: 'minute' });
}

showNextMinute();
