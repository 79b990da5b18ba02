import { Script } from 'node:vm';
import { TraceMap } from '@jridgewell/trace-mapping';
import { bundleForHost } from '../../build/host.ts';
import { addGuards } from './guards.ts';
import { BUNDLE_NAME, type Frame, framesOf } from './stack.ts';

/** An application that is ready to run in a sandbox, as often as the board starts. */
export interface Program {
  readonly script: Script;
  /** The absolute paths of its sources. */
  readonly files: string[];
  readonly warnings: string[];
  /** Where in the sources a value was thrown. */
  framesOf(error: unknown): Frame[];
}

export async function buildProgram(app: string): Promise<Program> {
  const { code, map, files, warnings } = await bundleForHost({ app, entry: 'entries/sim-prelude.ts' });
  const guarded = addGuards(code);
  const sourceMap = new TraceMap(map);
  let guardMap: TraceMap | undefined;
  return {
    script: new Script(guarded.toString(), { filename: BUNDLE_NAME }),
    files,
    warnings,
    framesOf(error): Frame[] {
      guardMap ??= new TraceMap(guarded.generateMap({ hires: true, source: BUNDLE_NAME }).toString());
      return framesOf(error, [guardMap, sourceMap]);
    },
  };
}
