import { BOARDS, type BoardProfile } from '../boards/index.ts';
import { UserError } from './errors.ts';

/** The profile for a `--board` value, in any letter case. */
export function findBoard(id: string): BoardProfile {
  const board = BOARDS.find((candidate) => candidate.id === id.toLowerCase());
  if (board) return board;
  throw new UserError(`Unknown board ${JSON.stringify(id)}. ${suggestionFor(id)}`);
}

/** The profile for a value of `process.env.BOARD`, if there is one. */
export function findBoardByFirmwareId(firmwareId: string): BoardProfile | undefined {
  return BOARDS.find((board) => board.firmwareIds.includes(firmwareId));
}

/** The name with the chip, which is what tells the Picos apart. */
export function describeBoard(board: BoardProfile): string {
  return board.arch === 'host' || board.name === board.chip ? board.name : `${board.name} (${board.chip})`;
}

/** A reminder for a board whose id people type when they mean another. */
export function mixUpHint(board: BoardProfile): string | undefined {
  const others = BOARDS.filter((other) => other.confusedWith === board.id);
  if (others.length === 0) return undefined;
  return `"${board.id}" is the ${board.name}. Use ${others.map(offer).join(', or ')}.`;
}

function suggestionFor(id: string): string {
  const picos = BOARDS.filter((board) => board.name.includes('Pico'));
  if (/pico|raspberry|rpi/i.test(id)) return `Use ${picos.map(offer).join(', ')}.`;
  return `The boards are: ${BOARDS.map((board) => board.id).join(', ')}.`;
}

function offer(board: BoardProfile): string {
  return `"${board.id}" for the ${board.name}`;
}
