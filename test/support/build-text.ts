import { join } from 'node:path';
import { findBoard } from '../../tools/boards.ts';
import { buildApp } from '../../tools/build/build.ts';
import { tempFolder } from './temp-folder.ts';

/** Builds an application that is given as text. */
export async function buildText(source: string, boardId: string, portable = false): Promise<string> {
  const app = join(tempFolder({ 'app.ts': source }), 'app.ts');
  return (await buildApp({ app, board: findBoard(boardId), portable })).code;
}
