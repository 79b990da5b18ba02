// The build for the simulator. It reads, checks and links as for a board, and then leaves the syntax as it is.
import type { Program } from 'estree';
import { awaitsAtTopLevel, statement } from './ast.ts';
import { linkApplication } from './link/application.ts';
import { trimApplication } from './link/body.ts';
import { asFunction, defaultPrelude, handOver, takeExports, takeImports } from './link/boundary.ts';
import { linkLibrary } from './link/library.ts';
import { fillPositions, type Mapped, mapOfPieces, parseMapped } from './maps.ts';
import { startStatement } from './parts.ts';
import { packageFile } from './paths.ts';
import { printStandard } from './print-standard.ts';
import type { Bundle } from './result.ts';
import { restoreSloppyCode } from './source/marks.ts';

export interface HostOptions {
  app: string;
  /** The file of Tickwork's that runs before the application, in place of entries/prelude.ts. Package-relative or absolute. */
  entry?: string;
}

/**
 * Bundles an application into one script for Node, refusing all that a build for a board refuses. The script's value
 * is a promise if it uses top-level await.
 */
export async function bundleForHost({ app, entry = defaultPrelude }: HostOptions): Promise<Bundle> {
  const { linked, ...survey } = await linkApplication(app);
  const application = parseMapped(trimApplication(linked, false));
  restoreSloppyCode(application);
  const { files, imports } = takeImports(application);
  const library = parseMapped(await linkLibrary({ files: [packageFile(entry), ...files], imports }, 'sim'));
  const { parameters, values } = handOver(application, library, takeExports(library));
  library.body.push(statement`return ${values};`);
  const pieces = [printFunction(application, parameters), printFunction(library, [])];
  const code = startStatement(pieces.map((piece) => piece.code));
  return { ...survey, code, map: mapOfPieces(code, pieces) };
}

function printFunction(program: Program, parameters: string[]): Mapped {
  fillPositions(program);
  return printStandard({ ...asFunction(program, parameters), async: awaitsAtTopLevel(program) });
}
