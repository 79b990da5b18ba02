import { expect, test } from 'vitest';
import { parseTimedAction } from '../../../tools/sim/actions.ts';

test.for([
  ['5s power-cycle', 5e6, { kind: 'power-cycle', duration: 0 }],
  [' 1.5 sec  Power-Cycle 2 minutes ', 1.5e6, { kind: 'power-cycle', duration: 120e6 }],
  ['1 hour date 2027-01-01 06:30', 3600e6, { kind: 'date', date: Date.UTC(2027, 0, 1, 6, 30) * 1000 }],
  ['0s wave d2 1kHz', 0, { kind: 'wave', pin: 'D2', hz: 1000 }],
  ['1s send Serial1 set date\\r\\n', 1e6, { kind: 'send', port: 'Serial1', text: 'set date\r\n' }],
] as const)('%j is understood', ([text, time, action]) => {
  expect(parseTimedAction(text)).toEqual({ time, action });
});

test.for([
  ['press BTN1', /the form is TIME ACTION/],
  ['5s powercycle', /Did you mean "power-cycle"/],
  ['5s press', /the form is press BUTTON/],
  ['1s set D2 5', /from 0 to 1/],
  ['1s wave D2 2000000Hz', /at most/],
  ['5 stall 1s', /needs a unit/],
] as const)('%j is refused with its cause', ([text, message]) => {
  expect(() => parseTimedAction(text)).toThrow(message);
});
