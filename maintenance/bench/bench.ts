import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { minify } from 'terser';
import { findBoard } from '../../tools/boards.ts';
import { buildApp } from '../../tools/build/build.ts';
import type { Images } from '../../tools/emulator/images.ts';
import { Board } from './board.ts';

/** Starts boards with programs that are given as text. */
export class Bench {
  private readonly images: Images;

  constructor(images: Images) {
    this.images = images;
  }

  /** A program with none of Tickwork in it. It only loses its spaces and long names, which Espruino is slow to read. */
  async builtIn(source: string): Promise<Board> {
    const { code } = await minify(source, { compress: false, toplevel: true });
    return new Board(this.images, code!);
  }

  /** An application, as `tickwork build` makes it. */
  async tickwork(source: string, portable = false): Promise<Board> {
    return new Board(this.images, await build(source, 'rp2040', portable));
  }
}

export async function build(source: string, boardId: string, portable = false): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), 'tickwork-bench-'));
  try {
    const app = join(folder, 'app.ts');
    await writeFile(app, source);
    return (await buildApp({ app, board: findBoard(boardId), portable })).code;
  } finally {
    await rm(folder, { recursive: true });
  }
}
