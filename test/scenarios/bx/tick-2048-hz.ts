// A 2048 Hz interrupt feeds the kernel 488 or 489 us, for a quarter of a second of the kernel's time.
import { boot, isr } from 'tickwork';
import {
  BX_ERR_CONTEXT,
  BX_TIME_INIT,
  BX_TimerAction,
  BX_TimerCancel,
  BX_TimerStart,
  BX_TimerTick,
  BX_TimerUptime,
} from 'tickwork/bx';
import { createDivider, manualSource } from 'tickwork/hal';

boot(manualSource());
const divider = createDivider(2048);
const fed: Record<number, number> = { 488: 0, 489: 0 };
let ticks = 0;
let inside = false;

const periodic = BX_TIME_INIT();
BX_TimerAction(periodic, () => console.log(`action at ${BX_TimerUptime().usec} us, tick ${ticks}, inside ${inside}`));
BX_TimerStart(periodic, 30, 50000);
console.log(`refused outside an interrupt ${BX_TimerTick(488) === BX_ERR_CONTEXT}`);

function onInterrupt(): void {
  inside = true;
  const elapsed = divider.advance();
  fed[elapsed] += BX_TimerTick(elapsed);
  ticks++;
  inside = false;
}

const crystal = setInterval(() => {
  isr(onInterrupt);
  if (ticks < 512) return;
  clearInterval(crystal);
  console.log(`${fed[488]} of 488 and ${fed[489]} of 489 make ${BX_TimerUptime().usec} us`);
  console.log(
    `two interrupts cancel: ${isr(() => [BX_TimerCancel(periodic), isr(() => BX_TimerCancel(periodic))]).join(' ')}`,
  );
  console.log('@done');
}, 1000 / 2048);
