import { expect, test } from 'vitest';
import { BOARDS } from '../../boards/index.ts';
import { findBoard, findBoardByFirmwareId } from '../../tools/boards.ts';

test.each(BOARDS)('$id is found by each of its ids, and its LEDs and buttons are on its pins', (board) => {
  expect(findBoard(board.id.toUpperCase())).toBe(board);
  for (const firmwareId of board.firmwareIds) expect(findBoardByFirmwareId(firmwareId)).toBe(board);
  expect(board.pins).toEqual(expect.arrayContaining([...Object.values(board.leds), ...Object.values(board.buttons)]));
});

test('an unknown id gets the list', () => {
  expect(() => findBoard('uno')).toThrow(
    'Unknown board "uno". The boards are: pico, wifi, original, rp2040, rp2350, puck, mdbt42q, bangle2, esp32, linux.',
  );
});

test.each(['pico2', 'rpi-pico', 'raspberrypi', 'espruino-pico'])('%s gets the Picos told apart', (id) => {
  expect(() => findBoard(id)).toThrow('"pico" for the Espruino Pico, "rp2040" for the Raspberry Pi Pico, "rp2350"');
});
