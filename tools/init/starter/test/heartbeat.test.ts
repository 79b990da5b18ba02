import { boot, ms, uptime } from 'tickwork';
import { createMockHal } from 'tickwork/testing';
import { expect, test } from 'vitest';
import { startHeartbeat } from '../src/heartbeat.ts';

test('the light is on for 100 ms of each second', () => {
  const hal = createMockHal();
  boot(hal);
  const changes: string[] = [];
  startHeartbeat({ write: (isOn) => changes.push(`${isOn ? 'on' : 'off'} at ${uptime() / ms(1)} ms`) });

  hal.advance(ms(2500));

  expect(changes).toEqual(['on at 1000 ms', 'off at 1100 ms', 'on at 2000 ms', 'off at 2100 ms']);
});
