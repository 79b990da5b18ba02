import { Emulator } from '../../../tools/emulator/emulator.ts';
import { readImages } from '../../../tools/emulator/images.ts';
import { BangleBoard } from './bangle-board.ts';
import { ChipBoard } from './chip-board.ts';
import { InterpreterBoard } from './interpreter-board.ts';
import { Rp2040Board } from './rp2040-board.ts';

/** Everywhere that the tests can run real Espruino. `open` takes the values of `variables`, and gives an empty board. */
export const TARGETS = {
  linux: {
    title: 'the Linux interpreter',
    boardId: 'linux',
    variables: ['ESPRUINO_BIN'],
    open: async () => new InterpreterBoard(),
  },
  rp2040: {
    title: 'the emulated RP2040',
    boardId: 'rp2040',
    variables: ['ESPRUINO_RP2040', 'RP2040_BOOTROM'],
    open: async (firmware: string, bootrom: string) => new Rp2040Board(new Emulator(readImages(firmware, bootrom))),
  },
  // On USB an Espruino Pico never sleeps, which makes it much slower to emulate.
  pico: {
    title: 'the emulated Espruino Pico',
    boardId: 'pico',
    variables: ['ESPRUINO_PICO'],
    open: (firmware: string) => ChipBoard.start('stm32-usb', firmware),
  },
  'pico-off-usb': {
    title: 'the emulated Espruino Pico, off USB',
    boardId: 'pico',
    variables: ['ESPRUINO_PICO'],
    open: (firmware: string) => ChipBoard.start('stm32', firmware),
  },
  puck: {
    title: 'the emulated Puck.js',
    boardId: 'puck',
    variables: ['ESPRUINO_PUCK'],
    open: (firmware: string) => ChipBoard.start('nrf52', firmware),
  },
  mdbt42q: {
    title: 'the emulated MDBT42Q',
    boardId: 'mdbt42q',
    variables: ['ESPRUINO_MDBT42Q'],
    open: (firmware: string) => ChipBoard.start('nrf52', firmware),
  },
  bangle2: {
    title: "the Web IDE's Bangle.js 2",
    boardId: 'bangle2',
    variables: ['ESPRUINO_BANGLE_EMU'],
    open: (folder: string) => BangleBoard.start(folder),
  },
} as const;

export type TargetId = keyof typeof TARGETS;

export function isAvailable(id: TargetId): boolean {
  return TARGETS[id].variables.every((name) => process.env[name]);
}

/** An empty board, which the caller must close. */
export function openBoard<Id extends TargetId>(id: Id) {
  const [first, second] = TARGETS[id].variables.map((name) => process.env[name] ?? '');
  return TARGETS[id].open(first, second) as ReturnType<(typeof TARGETS)[Id]['open']>;
}
