import { spawnSync } from 'node:child_process';
import { after, boot, every, ms, sleep, spawn, uptime } from 'tickwork';
import { createMockHal } from 'tickwork/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { packageFile } from '../../tools/build/paths.ts';

const broken = new Error('broken');
function fail(): never {
  throw broken;
}

function start(options = { rethrow: true }, bootOptions = {}) {
  const hal = createMockHal(options);
  boot(hal, bootOptions);
  return hal;
}

test("advance throws a callback's error at its time, and can go on", () => {
  const hal = start();
  const tick = vi.fn();
  every(ms(10), tick);
  after(ms(15), fail);
  expect(() => hal.advance(ms(100))).toThrow(broken);
  expect(uptime()).toBe(ms(15));
  hal.advance(ms(85));
  expect(tick).toHaveBeenCalledTimes(10);
});

test.for([
  ['a callback', () => after(ms(5), fail)],
  ['an async callback', () => after(ms(5), async () => fail())],
  ['a task', () => spawn(() => sleep(ms(5)).then(fail))],
] as const)('advanceAsync rejects with the error of %s', async ([, begin]) => {
  const hal = start();
  begin();
  await expect(hal.advanceAsync(ms(100))).rejects.toBe(broken);
  expect(uptime()).toBe(ms(5));
});

test('an error that onError takes is not thrown', () => {
  const onError = vi.fn();
  const hal = start({ rethrow: true }, { onError });
  after(ms(5), fail);
  hal.advance(ms(10));
  expect(onError.mock.calls[0][0]).toBe(broken);
});

test('by default an error is only printed', () => {
  const print = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  onTestFinished(() => print.mockRestore());
  const hal = start({});
  after(ms(5), fail);
  hal.advance(ms(10));
  expect(print).toHaveBeenCalledWith('Uncaught', broken);
});

test('an error that comes after the last advance fails the process', () => {
  const script = `import { after, boot } from './entries/index.ts';
    import { createMockHal } from './entries/testing.ts';
    const hal = createMockHal({ rethrow: true });
    boot(hal);
    after(5, async () => { throw new Error('too' + ' late'); });
    hal.advance(10);`;
  const { status, stderr } = spawnSync(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script], {
    cwd: packageFile('.'),
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([1, expect.stringContaining('Error: too late')]);
});
