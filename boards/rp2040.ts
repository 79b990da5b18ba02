import type { BoardProfile } from './profile.ts';

/** Named after its chip, because `pico` is the Espruino Pico. */
export const RASPBERRY_PI_PICO: BoardProfile = {
  id: 'rp2040',
  name: 'Raspberry Pi Pico',
  chip: 'RP2040',
  arch: 'arm',
  boardFile: 'RP2040_PICO.py',
  firmwareIds: ['ESPR_RP2040_PICO', 'RP2040_PICO'],
  minimumFirmware: '2v29',
  blocks: 12000,
  storageBytes: 256 * 1024,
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
