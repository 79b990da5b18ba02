import {
  after,
  at,
  cancel,
  every,
  hz,
  ms,
  remaining,
  restart,
  sleep,
  spawn,
  timeOfDay,
  uptime,
  withTimeout,
} from 'tickwork';

spawn(async () => {
  const begun = uptime();
  let calls = 0;
  const periodic = every(hz(30), () => {
    if (++calls === 6) console.log(`sixth call: cancelled ${cancel(periodic)}, early ${uptime() - begun < 200000}`);
  });
  await sleep(ms(400));
  console.log(`${calls} calls, cancelled again ${cancel(periodic)}, restarted ${restart(periodic)}`);

  const silence = after(ms(150), () => console.log('silence'));
  for (let beat = 0; beat < 3; beat++) {
    await sleep(ms(70));
    console.log(`beat ${beat}: ${restart(silence)}`);
  }
  while (remaining(silence) > 0);
  await sleep(ms(10));

  try {
    await withTimeout(ms(20), sleep(ms(500)));
  } catch (error) {
    console.log(`${(error as Error).name}: ${(error as Error).message}`);
  } finally {
    console.log('finally');
  }
  console.log(
    await withTimeout(
      ms(500),
      sleep(ms(10)).then(() => 'in time'),
    ),
  );

  const inAnHour = timeOfDay().getTime() + 3600e3;
  at(new Date(inAnHour + 1000), () => console.log('second date'));
  at(new Date(inAnHour), () => console.log('first date'));
  const interval = after(ms(200), () => console.log('interval'));
  const before = uptime();
  setTime(getTime() + 7200);
  clearTimeout();
  clearInterval();
  console.log(`uptime stepped ${uptime() - before > 100000}`);
  await sleep(ms(300));
  console.log(`finished ${!cancel(interval)}`);
  console.log('@done');
});
