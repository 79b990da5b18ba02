import { cancel, every, ms, sleep, spawn, ticker } from 'tickwork';

function overlapping(): void {
  let calls = 0;
  const timer = every(
    ms(300),
    (missed) => {
      console.log('call, after dropping', missed);
      if (++calls < 2) return sleep(ms(700));
      cancel(timer);
      return console.log('@done');
    },
    { overlap: false },
  );
}

spawn(async () => {
  const beat = ticker(ms(300));
  console.log('missed', await beat.next());
  await sleep(ms(700));
  console.log('missed', await beat.next());
  console.log('missed', await beat.next());
  beat.stop();
  overlapping();
});
