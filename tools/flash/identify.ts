import type { BoardProfile } from '../../boards/index.ts';
import { describeBoard, findBoardByFirmwareId } from '../boards.ts';
import { UserError } from '../errors.ts';
import type { Repl } from '../link/repl.ts';

export interface Identity {
  readonly firmwareId: string;
  readonly version: string;
}

/** Asks the board what it is, and refuses one that the program was not built for. */
export async function identify(repl: Repl, expected: BoardProfile): Promise<Identity> {
  const identity = await repl.evaluate<Identity>('{firmwareId:""+process.env.BOARD,version:""+process.env.VERSION}');
  if (!expected.firmwareIds.includes(identity.firmwareId)) throw wrongBoard(repl.link.port, identity, expected);
  if (!(releaseNumber(identity.version) >= releaseNumber(expected.minimumFirmware))) {
    throw new UserError(
      `The board has firmware ${identity.version}. Update it to ${expected.minimumFirmware} or later.`,
    );
  }
  return identity;
}

function wrongBoard(port: string, { firmwareId }: Identity, expected: BoardProfile): UserError {
  const actual = findBoardByFirmwareId(firmwareId);
  const found = actual
    ? `${describeBoard(actual)}. Use --board ${actual.id}`
    : `${JSON.stringify(firmwareId)}, which has no profile`;
  return new UserError(
    `Wrong board: --board ${expected.id} means ${describeBoard(expected)}, but ${port} is ${found}.`,
  );
}

/** `2v29.277` gives 2029. Anything else gives NaN. */
function releaseNumber(version: string): number {
  const [, major, minor] = /^(\d+)v(\d+)/.exec(version) ?? [];
  return Number(major) * 1000 + Number(minor);
}
