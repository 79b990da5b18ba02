import { BOARDS } from '../../boards/index.ts';
import type { BoardProfile } from '../../boards/index.ts';
import { findBoard } from '../boards.ts';

function union(lists: (readonly string[])[]): string[] {
  return [...new Set(lists.flat())];
}

/** Each LED and button is a pin of its own, so that it cannot collide with another board's use of a pin. */
function ownPins(names: string[]): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, name]));
}

/** No profile has these, but other Espruino boards do, and `tickwork/espruino` declares them. */
const SPARE_BUTTONS = ['BTN2', 'BTN3'];

/** What `sim` runs on when no board is named: the pins and ports of all of them. */
export const ANY_BOARD: BoardProfile = {
  ...findBoard('rp2040'),
  chip: 'any',
  firmwareIds: ['SIMULATOR'],
  pins: union(BOARDS.map((board) => board.pins)),
  serials: union(BOARDS.map((board) => board.serials)),
  leds: ownPins(union(BOARDS.map((board) => Object.keys(board.leds)))),
  buttons: ownPins(union([...BOARDS.map((board) => Object.keys(board.buttons)), SPARE_BUTTONS])),
};
