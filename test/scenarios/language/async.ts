import { ms, sleep, spawn } from 'tickwork';

async function read(sensor: number): Promise<number> {
  await sleep(ms(1));
  if (sensor === 2) throw new Error('sensor 2 is silent');
  return sensor * 10;
}

spawn(async () => {
  const reports: (() => string)[] = [];
  for (const sensor of [1, 2, 3, 4]) {
    try {
      if (sensor === 4) break;
      const value = await read(sensor);
      reports.push(() => `sensor ${sensor} read ${value}`);
    } catch (error) {
      console.log((error as Error).message);
      continue;
    } finally {
      console.log(`released ${sensor}`);
    }
  }
  for (const report of reports) console.log(report());
  console.log((await Promise.all([read(1), read(3)])).join(' and '));
  console.log('@done');
});
