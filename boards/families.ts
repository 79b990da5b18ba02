// What the boards of one kind have in common. A profile starts from its family, and adds or replaces figures.
import { numbered } from './numbered.ts';
import type { BoardProfile } from './profile.ts';

export const ANY_BOARD = {
  minimumFirmware: '2v25',
  consoleBaud: 9600,
  programFile: '.bootcde',
} satisfies Partial<BoardProfile>;

export const STM32 = { ...ANY_BOARD, arch: 'arm', clockUnitsPerSecond: 2 ** 20 } satisfies Partial<BoardProfile>;

/** The Espruino Pico and the Espruino WiFi have chips with the same pins, and wire them alike. */
export const STM32F4 = {
  ...STM32,
  leds: { LED1: 'B2', LED2: 'B12' },
  buttons: { BTN1: 'C13' },
  pins: [
    ...numbered('A', 0, 15),
    ...numbered('B', 0, 10),
    ...numbered('B', 12, 15),
    ...numbered('C', 13, 15),
    'H0',
    'H1',
  ],
  serials: ['Serial1', 'Serial2', 'Serial6'],
} satisfies Partial<BoardProfile>;

export const NRF52 = { ...ANY_BOARD, arch: 'arm', clockUnitsPerSecond: 2 ** 20 } satisfies Partial<BoardProfile>;

export const NRF52832 = {
  ...NRF52,
  chip: 'nRF52832',
  pins: numbered('D', 0, 31),
  serials: ['Serial1'],
} satisfies Partial<BoardProfile>;

/** Both generations of the Raspberry Pi Pico. */
export const RP2 = {
  ...ANY_BOARD,
  arch: 'arm',
  minimumFirmware: '2v29',
  clockUnitsPerSecond: 1_000_000,
  leds: { LED1: 'D25' },
  buttons: {},
  pins: numbered('D', 0, 29),
  serials: ['Serial1', 'Serial2'],
  confusedWith: 'pico',
} satisfies Partial<BoardProfile>;
