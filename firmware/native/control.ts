/** The routines of c/control.c. */
import type { Hal } from '../../hal/hal.ts';
import type { Callback, Label, Mode, Turn } from '../kernel/engine/contract.ts';
import * as code from './generated/control.generated.ts';
import * as hook from './generated/hooks.generated.ts';
import { hold, load, routine } from './image.ts';

type Section = <Result>(section: () => Result) => Result;
type Reader<Value> = (handle: number) => Value;

const image = /*#__PURE__*/ load(code.SIZE, code.fill);

export const critical = /*#__PURE__*/ routine<Section>(image, code.critical);
export const isr = /*#__PURE__*/ routine<Section>(image, code.isr);
export const inInterrupt = /*#__PURE__*/ routine<() => boolean>(image, code.inInterrupt);
export const poll = /*#__PURE__*/ routine<() => number>(image, code.poll);
export const feed = /*#__PURE__*/ routine<(elapsed: number) => number>(image, code.feed);
export const lastDeadline = /*#__PURE__*/ routine<() => number>(image, code.lastDeadline);
export const firstDeadline = /*#__PURE__*/ routine<() => number>(image, code.firstDeadline);
export const deadlineOf = /*#__PURE__*/ routine<Reader<number>>(image, code.deadlineOf);
export const spanOf = /*#__PURE__*/ routine<Reader<number>>(image, code.spanOf);
export const sinceOf = /*#__PURE__*/ routine<Reader<number>>(image, code.sinceOf);
export const modeOf = /*#__PURE__*/ routine<Reader<Mode | -1>>(image, code.modeOf);
export const setMode = /*#__PURE__*/ routine<(handle: number, mode: Mode) => void>(image, code.setMode);
export const labelOf = /*#__PURE__*/ routine<Reader<Label>>(image, code.labelOf);
export const callbackOf = /*#__PURE__*/ routine<Reader<Callback | Turn | undefined>>(image, code.callbackOf);
export const timerFrom = /*#__PURE__*/ routine<(slot: number, labelled?: boolean) => number>(image, code.timerFrom);

/** @seldom */
export function useClock(read: Hal['now'], wakeAt: Hal['setAlarm']): void {
  hold(hook.SET_ALARM, wakeAt);
  hold(hook.NOW, read);
  routine<() => void>(image, code.renewAlarm)();
}
