// Two tasks each wait for a device or for their own time-out. One device answers, and the other never does.
import { isr, spawn } from 'tickwork';
import {
  BX_EventWait,
  BX_ProcSelf,
  BX_SignalSend,
  BX_TimerAction,
  BX_TimerCancel,
  BX_TimerInit,
  BX_TimerSleep,
  BX_TimerStart,
  type BX_TIME,
} from 'tickwork/bx';

const DONE = 1;
const TIMED_OUT = 1 << 31;

async function transfer(limit: number, startDevice: (caller: number) => void): Promise<string> {
  const timer: BX_TIME = {};
  BX_TimerInit(timer);
  startDevice(BX_ProcSelf());
  BX_TimerAction(timer, BX_SignalSend, BX_ProcSelf(), TIMED_OUT);
  BX_TimerStart(timer, limit, 0);
  const events = await BX_EventWait(DONE | TIMED_OUT);
  return `${events & TIMED_OUT ? 'timed out' : 'done'}: events ${events}, cancel ${BX_TimerCancel(timer)}`;
}

let patient = 0;

const first = spawn(async () => {
  console.log(await transfer(60e6, (caller) => (patient = caller)));
  console.log(`own id ${BX_ProcSelf() === first}`);
  console.log('@done');
});

const second = spawn(async () => {
  console.log(await transfer(40000, () => undefined));
  console.log(`slept ${await BX_TimerSleep(10000)}, own id ${BX_ProcSelf() === second}`);
  setTimeout(() => isr(() => BX_SignalSend(patient, DONE)), 10);
});
