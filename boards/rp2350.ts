import type { BoardProfile } from './profile.ts';

/** Espruino runs on the chip's ARM cores, not on its RISC-V ones. */
export const RASPBERRY_PI_PICO_2: BoardProfile = {
  id: 'rp2350',
  name: 'Raspberry Pi Pico 2',
  chip: 'RP2350',
  arch: 'arm',
  boardFile: 'RP2350_PICO2.py',
  firmwareIds: ['RP2350_PICO2'],
  minimumFirmware: '2v29',
  blocks: 16000,
  storageBytes: 3072 * 1024,
  clockUnitsPerSecond: 1_000_000,
  consoleBaud: 9600,
  programFile: '.bootcde',
  leds: { LED1: 'D25' },
  buttons: {},
  pins: [
    'D0', 'D1', 'D2', 'D3', 'D4', 'D5', 'D6', 'D7', 'D8', 'D9', 'D10', 'D11', 'D12', 'D13', 'D14', 'D15', 'D16',
    'D17', 'D18', 'D19', 'D20', 'D21', 'D22', 'D23', 'D24', 'D25', 'D26', 'D27', 'D28', 'D29',
  ],
  serials: ['Serial1', 'Serial2'],
  confusedWith: 'pico',
};
