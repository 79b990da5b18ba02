import { after, at, boot, cancel, every, hz, ms, sleep, spawn } from 'tickwork';
import { ticklessSource } from 'tickwork/hal';

boot(ticklessSource(), { maxTimers: 3, onError: (error, name) => console.log(`${name}: ${error.message}`) });

function refusal(call) {
  try {
    call();
  } catch (error) {
    return error.message.split(': ')[1];
  }
}

const idle = () => undefined;
const notANumber = parseFloat('none');
const calls = [
  () => after(notANumber, idle),
  () => after(ms(notANumber), idle),
  () => after(-1, idle),
  () => after('5', idle),
  () => after(ms(5)),
  () => every(0, idle),
  () => every(hz(0), idle),
  () => every(ms(5), idle, { slack: notANumber }),
  () => at(new Date(notANumber), idle),
];
console.log(calls.map(refusal).join());

spawn(
  async () => {
    let count = 0;
    const faulty = every(
      ms(100),
      () => {
        if (++count === 2) cancel(faulty);
        throw new Error(`call ${count}`);
      },
      { name: 'faulty' },
    );
    after(ms(400), () => sleep(ms(10)).then(() => Promise.reject(new Error('rejected'))), { name: 'async' });
    after(ms(700), () => console.log('@done'));
    console.log(refusal(() => after(ms(1), idle)));
    throw new Error('ended');
  },
  { name: 'task' },
);
