import { cancelTask, hours, join, ms, sleep, spawn, withTimeout } from 'tickwork';

async function pump(): Promise<void> {
  try {
    await sleep(hours(1));
  } finally {
    await sleep(ms(20));
    console.log('pump off');
  }
}

spawn(async () => {
  const id = spawn(pump);
  await sleep(ms(100));
  console.log('cancelled', cancelTask(id));
  await join(id);
  console.log('joined', cancelTask(id));
  try {
    await withTimeout(ms(150), pump);
  } catch (error) {
    await sleep(ms(200));
    console.log((error as Error).name);
  }
  console.log(await withTimeout(ms(900), () => 'in time'));
  console.log('@done');
});
