import { cancelTask, hours, join, ms, nextExpiry, sleep, spawn, ticker, uptime, withTimeout } from 'tickwork';
import { beforeEach, describe, expect, test } from 'vitest';
import { bootMock } from '../../support/kernel.ts';

let hal, errors, log;
const note = (label) => void log.push(`${label}@${uptime() / 1000}`);
const noteError = (error) => note(error.name);
const never = () => new Promise(() => undefined);

beforeEach(() => {
  ({ hal, errors } = bootMock());
  log = [];
});

async function sleepWithCleanUp(label) {
  try {
    await sleep(hours(1));
  } finally {
    await sleep(ms(5));
    note(`${label} cleaned up`);
  }
}

describe('cancelTask', () => {
  test.for([
    ['sleep', () => sleep(hours(1))],
    ['withTimeout', () => withTimeout(hours(1), never())],
    ['withTimeout with a function', () => withTimeout(hours(1), () => sleep(hours(2)))],
    ['ticker', () => ticker(hours(1)).next()],
    ['join', () => join(spawn(never))],
  ])('makes %s reject, and frees its timer at once', async ([, wait]) => {
    const id = spawn(() => wait().catch(noteError));
    await hal.advanceAsync(ms(10));
    expect([cancelTask(id), nextExpiry()]).toEqual([true, Infinity]);
    await hal.advanceAsync(0);
    expect([log, errors, cancelTask(id)]).toEqual([['CancelledError@10'], [], false]);
  });

  test('runs finally blocks, which may wait, and reports nothing', async () => {
    const id = spawn(() => sleepWithCleanUp('task'));
    spawn(() => join(id).then(() => note('joined')));
    await hal.advanceAsync(ms(10));
    cancelTask(id);
    await hal.advanceAsync(ms(10));
    expect([log, errors]).toEqual([['task cleaned up@15', 'joined@15'], []]);
  });

  test('rejects the next wait of a task that is not waiting, and only that one', async () => {
    cancelTask(
      spawn(async () => {
        note('began');
        await sleep(ms(1)).catch(noteError);
        await sleep(ms(2));
        note('went on');
      }),
    );
    await hal.advanceAsync(ms(10));
    expect(log).toEqual(['began@0', 'CancelledError@0', 'went on@2']);
  });

  test('rejects every wait that is open, and one that is not awaited yet is no unhandled rejection', async () => {
    const id = spawn(async () => {
      const later = sleep(ms(50));
      await sleep(ms(20));
      await later;
    });
    await hal.advanceAsync(ms(10));
    cancelTask(id);
    expect(nextExpiry()).toBe(Infinity);
    await hal.advanceAsync(ms(100));
    expect(errors).toEqual([]);
  });

  test('leaves alone the other tasks, and the code outside any', async () => {
    const id = spawn(() => sleep(ms(20)));
    spawn(() => sleep(ms(20)).then(() => note('other')));
    sleep(ms(30)).then(() => note('outside'));
    await hal.advanceAsync(ms(10));
    expect([cancelTask(id), cancelTask(1), cancelTask(99)]).toEqual([true, false, false]);
    await hal.advanceAsync(ms(30));
    expect(log).toEqual(['other@20', 'outside@30']);
  });

  test('names a bad id', () => {
    expect(() => cancelTask('2')).toThrow('invalid task id: "2"');
  });
});

test.for([
  ['a join of a task that has ended', (ended) => join(ended)],
  ['the next of a ticker that has been stopped', (_ended, beat) => (beat.stop(), beat.next())],
])('%s takes the cancellation, so that the clean-up can wait', async ([, call]) => {
  const ended = spawn(() => undefined);
  const task = spawn(async () => {
    await call(ended, ticker(ms(10))).catch(noteError);
    await sleep(ms(5));
    note('cleaned up');
  });
  cancelTask(task);
  await hal.advanceAsync(ms(20));
  expect([log, errors, nextExpiry()]).toEqual([['CancelledError@0', 'cleaned up@5'], [], Infinity]);
});

describe('join', () => {
  test('resolves when the task ends, even by an error, and at once after that', async () => {
    const id = spawn(() => sleep(ms(10)).then(() => Promise.reject(new Error('no'))));
    for (const label of ['first', 'second']) spawn(() => join(id).then(() => note(label)));
    await hal.advanceAsync(ms(20));
    await join(id);
    expect([log, errors.length]).toEqual([['first@10', 'second@10'], 1]);
  });

  test('refuses a wait that could never end, and an id that was never given', async () => {
    const id = spawn(() => join(id));
    await hal.advanceAsync(0);
    expect(errors[0].error.message).toMatch('would wait for ever');
    expect(() => join(99)).toThrow('invalid task id');
  });
});

describe('withTimeout with a function', () => {
  test("gives the work's result or its error, and frees its timer", async () => {
    withTimeout(ms(50), () => sleep(ms(10)).then(() => 'result')).then(note);
    withTimeout(ms(50), () => JSON.parse('{')).catch(noteError);
    await hal.advanceAsync(ms(10));
    expect([log, errors, nextExpiry()]).toEqual([['SyntaxError@0', 'result@10'], [], Infinity]);
  });

  test('cancels the work at the limit', async () => {
    withTimeout(ms(20), () => sleepWithCleanUp('work')).catch(noteError);
    await hal.advanceAsync(ms(30));
    expect([log, errors, nextExpiry()]).toEqual([['TimeoutError@20', 'work cleaned up@25'], [], Infinity]);
  });

  test('cancels it with its caller, to any depth', async () => {
    const id = spawn(() => withTimeout(hours(2), () => withTimeout(hours(2), () => sleepWithCleanUp('work'))));
    await hal.advanceAsync(ms(10));
    cancelTask(id);
    await hal.advanceAsync(ms(10));
    expect([log, errors, nextExpiry()]).toEqual([['work cleaned up@15'], [], Infinity]);
  });

  test('starts no work for a caller that has been cancelled', async () => {
    cancelTask(spawn(() => withTimeout(ms(5), () => note('work')).catch(noteError)));
    await hal.advanceAsync(ms(10));
    expect(log).toEqual(['CancelledError@0']);
  });

  test('reports an error of the clean-up, which nobody is left to catch', async () => {
    const work = () => sleep(hours(1)).finally(() => JSON.parse('{'));
    spawn(() => withTimeout(ms(5), work).catch(noteError), { name: 'reader' });
    await hal.advanceAsync(ms(10));
    expect(errors.map(({ error, name }) => [error.name, name])).toEqual([['SyntaxError', 'reader']]);
  });
});

test('however many waits for one promise time out, it gets one listener', async () => {
  let listeners = 0;
  let finish;
  const stop = new Promise((resolve) => (finish = resolve));
  const counted = { then: (done, failed) => (listeners++, stop.then(done, failed)) };
  for (let limit = 1; limit <= 3; limit++) withTimeout(ms(limit), counted).catch(noteError);
  withTimeout(ms(50), counted).then(note);
  await hal.advanceAsync(ms(10));
  expect(listeners).toBe(1);
  finish('stopped');
  await hal.advanceAsync(0);
  expect(log).toEqual(['TimeoutError@1', 'TimeoutError@2', 'TimeoutError@3', 'stopped@10']);
});

describe('a ticker', () => {
  function loop(beat, work) {
    spawn(async () => {
      for (const millis of work) {
        note(await beat.next());
        hal.stall(ms(millis));
      }
    });
  }

  test('keeps its phase however long each round takes, and after a stall gives the number missed', async () => {
    loop(ticker(ms(10)), [3, 9, 35, 0, 0]);
    await hal.advanceAsync(ms(100));
    expect([log, nextExpiry()]).toEqual([['0@10', '0@20', '0@30', '2@65', '0@70'], Infinity]);
  });

  test('does not drift by the fraction of its period', async () => {
    loop(ticker(1e6 / 60), Array(600).fill(0));
    await hal.advanceAsync(ms(10_000));
    expect([log.length, log.at(-1)]).toEqual([600, '0@10000']);
  });

  test('that is stopped ends the loop that waits for it, with nothing reported', async () => {
    const beat = ticker(ms(10));
    loop(beat, [0, 0, 0]);
    await hal.advanceAsync(ms(15));
    beat.stop();
    await hal.advanceAsync(ms(50));
    expect([log, errors, nextExpiry()]).toEqual([['0@10'], [], Infinity]);
  });

  test('that is stopped in the middle of a round ends its loop in the same way', async () => {
    const beat = ticker(ms(10));
    spawn(async () => {
      for (;;) {
        note(await beat.next());
        beat.stop();
      }
    });
    await hal.advanceAsync(ms(50));
    expect([log, errors]).toEqual([['0@10'], []]);
  });

  test('names a bad period', () => {
    expect(() => ticker(0)).toThrow('invalid period');
  });
});
