// The models themselves, under plain Espruino, so that a fault of theirs is not taken for one of the kernel's.
import { expect, test } from 'vitest';
import { describeOn } from '../support/targets/index.ts';

const PINS = {
  pico: { led: 'B2', input: 'B3' },
  puck: { led: 'D5', input: 'D2' },
  mdbt42q: { led: 'D1', input: 'D14' },
};

describeOn(['pico-off-usb', 'puck', 'mdbt42q'], 'the model of the chip', (target) => {
  const { led, input } = PINS[target.boardId];

  test('keeps time, asleep, and shows the changes of an output', async () => {
    const board = await target.start('setInterval(function(){digitalPulse(LED1,1,2)},1000);');
    board.pinChanges.length = 0;
    await board.run(20.5);
    const times = board.pinChanges.filter(({ pin }) => pin === led).map(({ seconds }) => seconds);
    expect(times).toHaveLength(40);
    expect(times[1] - times[0]).toBeCloseTo(0.002, 3);
    expect(board.slept.inAll / board.now).toBeGreaterThan(0.9);
  });

  test('gives a watch every edge of a wave', async () => {
    const board = await target.start(`var edges=0;setWatch(function(){edges++},${input},{repeat:true,edge:"rising"});`);
    await board.run(0.1);
    board.setWave(input, 50);
    await board.run(0.99);
    board.setWave(input, 0);
    expect(await board.ask('edges')).toBe(50);
  });

  test('lets Ctrl-C stop an endless loop in the debugger, and a second one end it', async () => {
    const board = await target.start('setTimeout(function(){for(;;);},100);');
    await board.run(0.2);
    board.write('\x03');
    await board.waitFor(/for\(;;\)/, 2);
    board.write('\x03');
    await board.run(0.5);
    expect(await board.ask('1+1', 2)).toBe(2);
  });

  test('restarts when the watchdog bites, and keeps Storage through that and a power cycle', async () => {
    const board = await target.start('var marker=0;');
    await board.ask('(marker=1,E.enableWatchdog(1,false))');
    await board.run(0.5);
    expect(await board.ask('marker')).toBe(1);
    await board.run(3);
    expect(await board.ask('marker++')).toBe(0);
    await board.powerCycle();
    await board.run(2);
    expect(await board.ask('marker')).toBe(0);
  });

  test('sees a stack at least as deep as the firmware reports, and not much deeper', async () => {
    const { lines, stack } = await target.run(
      'function dive(n){return n?dive(n-1):process.memory(false).stackFree}print(dive(10));print("@done");',
    );
    expect(stack.deepest - (stack.size - Number(lines[0]))).toSatisfy((extra) => extra >= 0 && extra < 600);
  });
});
