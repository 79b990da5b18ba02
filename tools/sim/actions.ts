/** What the outside world can do to a board, as people type it after `--at`. */
import { parseDecimal } from '../../firmware/console/duration.ts';
import { parseDate } from '../input/date.ts';
import { parseDuration, parseRate } from '../input/duration.ts';
import { nearest } from '../input/nearest.ts';

/** Times are microseconds. A wave without a rate is switched off, and a power cycle lasts for `duration`. */
export type Action =
  | { kind: 'set'; pin: string; level: number }
  | { kind: 'press'; pin: string }
  | { kind: 'wave'; pin: string; hz: number | undefined }
  | { kind: 'send'; port: string; text: string }
  | { kind: 'stall'; duration: number }
  | { kind: 'date'; date: number }
  | { kind: 'power-cycle'; duration: number };

/** Longer than a button's debounce. */
export const PRESS_TIME = 100_000;
const HIGHEST_HZ = 1e6;

const FORMS: Record<Action['kind'], string> = {
  set: 'set PIN LEVEL',
  press: 'press BUTTON',
  wave: 'wave PIN RATE|off',
  send: 'send PORT TEXT',
  stall: 'stall DURATION',
  date: 'date TIME',
  'power-cycle': 'power-cycle [TIME-OFF]',
};
const KINDS = Object.keys(FORMS);
const TIMED_ACTION = new RegExp(`^(.*?)\\s+(${KINDS.join('|')})(?:\\s+(.*))?$`, 'is');

export const ACTIONS = `one of ${Object.values(FORMS).join(', ')}`;

export function checkLevel(level: number): number {
  if (!(level >= 0 && level <= 1)) throw new Error('a level is a number from 0 to 1');
  return level;
}

export function checkRate(hz: number): number {
  if (!(hz > 0 && hz <= HIGHEST_HZ)) throw new Error(`a wave is above 0Hz and at most ${HIGHEST_HZ}Hz`);
  return hz;
}

export function parseAction(kind: Action['kind'], rest: string): Action {
  if (kind === 'power-cycle') return { kind, duration: rest ? parseDuration(rest) : 0 };
  const [, target, value] = /^\s*(\S+)\s*(.*)$/s.exec(rest) ?? [];
  if (!target) throw new Error(`the form is ${FORMS[kind]}`);
  const pin = target.toUpperCase();
  switch (kind) {
    case 'set':
      return { kind, pin, level: checkLevel(parseDecimal(value.trim())) };
    case 'press':
      if (value) throw new Error(`the form is ${FORMS[kind]}`);
      return { kind, pin };
    case 'wave':
      return { kind, pin, hz: value.trim().toLowerCase() === 'off' ? undefined : checkRate(parseRate(value)) };
    case 'send':
      return { kind, port: target, text: value.replaceAll('\\r', '\r').replaceAll('\\n', '\n') };
    case 'stall':
      return { kind, duration: parseDuration(rest) };
    case 'date':
      return { kind, date: parseDate(rest) };
  }
}

/** `TIME ACTION`, as in `5s press BTN1`. Throws an error that names the cause. */
export function parseTimedAction(text: string): { time: number; action: Action } {
  const [, time, kind, rest = ''] = TIMED_ACTION.exec(text.trim()) ?? [];
  if (time) return { time: parseDuration(time), action: parseAction(kind.toLowerCase() as Action['kind'], rest) };
  const words = text.trim().split(/\s+/).slice(1);
  const meant = words.map((word) => nearest(word, KINDS)).find(Boolean);
  throw new Error(`the form is TIME ACTION, and an action is ${ACTIONS}${meant ? `. Did you mean "${meant}"?` : ''}`);
}
