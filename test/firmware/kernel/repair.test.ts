import { boot, every, ms } from 'tickwork';
import { createMockHal } from 'tickwork/testing';
import { expect, test } from 'vitest';
import { find, repairTable } from '../../../firmware/kernel/engine/table.ts';

/** What a break inside a statement of the portable engine can leave, which the stand-ins cannot bring about. */
const DAMAGE = {
  'a lap that was counted and not served': (entry) => entry.laps++,
  'a restart that has only cleared the laps': (entry) => (entry.laps = 0),
  nothing: () => undefined,
};

test.for(Object.keys(DAMAGE))('a periodic timer keeps its beat after a repair of %s', async (damage) => {
  const hal = createMockHal({ rethrow: true });
  boot(hal);
  const times: number[] = [];
  const timer = every(ms(10), () => times.push(hal.now()));
  await hal.advance(ms(25));
  DAMAGE[damage](find(timer));
  repairTable();
  await hal.advance(ms(25));
  expect(times).toEqual([10_000, 20_000, 30_000, 40_000, 50_000]);
});
