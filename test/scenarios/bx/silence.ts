// Each character reloads a timer, which expires once the line goes quiet. Its action is changed on the way.
import { cancel, every, ms } from 'tickwork';
import { BX_ERR_INACTIVE, BX_TIME_INIT, BX_TimerAction, BX_TimerReload, BX_TimerStart } from 'tickwork/bx';

const QUIET = 80000;
const silence = BX_TIME_INIT();
const message = 'PING';
let received = '';

function onSilence(text: string, length: number): void {
  console.log(`silence after ${length} characters: ${text}`);
  console.log(`too late to reload ${BX_TimerReload(silence, QUIET) === BX_ERR_INACTIVE}`);
  console.log('@done');
}

const line = every(ms(30), () => {
  received += message[received.length];
  BX_TimerAction(silence, onSilence, received, received.length);
  console.log(`${received}: reload ${BX_TimerReload(silence, QUIET)}`);
  if (received === message) cancel(line);
});
BX_TimerAction(silence, onSilence, '', 0);
console.log(`start ${BX_TimerStart(silence, QUIET, 0)}`);
