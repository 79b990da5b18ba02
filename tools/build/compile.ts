// From a linked application to a script for a board. docs/build.md describes the steps, and the rules that they keep.
import type { Program } from 'estree';
import type { BoardProfile } from '../../boards/index.ts';
import { createProgram } from '../flash/program.ts';
import { footprint } from '../flash/storage.ts';
import { flattenBlocks, globalUses, mentionsOf, scopesOf, topVariables } from './ast.ts';
import { checkDialect } from './dialect.ts';
import { foldConstants } from './fold.ts';
import { trimApplication } from './link/body.ts';
import { asFunction, handOver, takeExports, takeImports, withKernel } from './link/boundary.ts';
import { type LibraryRequest, linkLibrary } from './link/library.ts';
import { mayEvaluate } from './link/unused.ts';
import { type Helper, helperOf, helpersIn, lower } from './lower.ts';
import { fillPositions, type Mapped, mapOfPieces } from './maps.ts';
import { startStatement } from './parts.ts';
import { useArrows } from './passes/arrows.ts';
import { hoist, joinDeclarations } from './passes/hoist.ts';
import { mend } from './passes/mend.ts';
import { foldPowers } from './passes/powers.ts';
import { print } from './print.ts';
import type { BuildResult } from './result.ts';
import { propertyNamesIn } from './shrink/prune.ts';
import { nameTagged, shelve } from './shrink/shelves.ts';
import { shrink } from './shrink/shrink.ts';
import { isolateStartup } from './shrink/startup.ts';
import { restoreSloppyCode } from './source/marks.ts';
import { type Target, usesNativeCore } from './target.ts';

export type Script = Pick<BuildResult, 'code' | 'parts' | 'map'>;

/** Machine code makes a script larger, so a program that only fits its board without it is built without it. */
export async function compile(linked: Mapped, target: Target): Promise<Script & { warnings: string[] }> {
  const { board } = target;
  const script = await compileAsAsked(linked, target);
  if (!usesNativeCore(target) || fitsBoard(script, board)) return { ...script, warnings: [] };
  const portable = await compileAsAsked(linked, { ...target, portable: true });
  if (!fitsBoard(portable, board)) return { ...script, warnings: [] };
  const warning =
    `With the kernel in machine code, the script has ${script.code.length} bytes and does not fit the ${board.name}'s Storage. ` +
    'It was built as with --portable, which is smaller and slower.';
  return { ...portable, warnings: [warning] };
}

function fitsBoard({ code }: Script, board: BoardProfile): boolean {
  return footprint(createProgram(code).bytes.length) <= board.storageBytes;
}

async function compileAsAsked(linked: Mapped, target: Target): Promise<Script> {
  const application = lower(trimApplication(linked, true));
  restoreSloppyCode(application);
  const request = withKernel(takeImports(application));
  const minify = target.minify ?? true;
  if (request.files.length + request.imports.length === 0)
    return toScript([finishApplication(application, [], minify)]);
  const { library, exported } = await loadLibrary(request, target);
  foldConstants(application, library, exported);
  const { parameters, values } = handOver(application, library, exported);
  const small = shrink(library, values, propertyNamesIn(application));
  return toScript([finishApplication(application, parameters, minify), finishLibrary(small)]);
}

/** Tickwork's own code as ES5, and the variable behind each name that was asked for. */
export async function loadLibrary(
  { files, imports }: LibraryRequest,
  target: Target,
): Promise<{ library: Program; exported: Map<string, string> }> {
  const link = (helpers: Helper[]): Promise<Mapped> =>
    linkLibrary(
      { files, imports: [...helpers.map((helper) => ({ ...helper, local: `helper$${helper.name}` })), ...imports] },
      usesNativeCore(target) ? 'arm' : 'portable',
      target.board.id,
    );
  // Which helpers it needs for itself is known only once it is lowered, so it gets them all, and terser drops the rest.
  // The runtime of async functions has an effect as it loads, and so is linked only if there may be such a function.
  const linked = await link(helpersIn('syntax'));
  const mayBeAsync = /\basync (function\b|\(|\w+ ?(\(|=>))/.test(linked.code);
  const library = lower(mayBeAsync ? await link([...helpersIn('syntax'), ...helpersIn('async')]) : linked);
  nameTagged(library);
  const exported = takeExports(library);
  for (const variable of topVariables(scopesOf(library))) {
    const [definition] = variable.defs;
    if (definition.type !== 'ImportBinding') continue;
    const name = exported.get(`helper$${helperOf(definition.parent)!.name}`)!;
    for (const mention of mentionsOf(variable)) mention.name = name;
  }
  library.body = library.body.filter(({ type }) => type !== 'ImportDeclaration');
  return { library, exported };
}

function finishApplication(program: Program, parameters: string[], minify: boolean): Mapped {
  const shortensNames = minify && !mayEvaluate(program);
  foldPowers(program);
  mend(program);
  hoist(program);
  if (shortensNames) useArrows(program);
  renameKeywords(program);
  joinDeclarations(program);
  fillPositions(program);
  return print(asFunction(program, parameters), {
    shortensNames,
    keptNames: shortestNames(program),
    hasLineBreaks: !minify,
    keepsDecimals: true,
  });
}

/** A name of one letter cannot get shorter, so it stays as its author knows it. */
function shortestNames(program: Program): string[] {
  return scopesOf(program).scopes.flatMap(({ set }) => [...set.keys()].filter((name) => name.length === 1));
}

/** `of` is a keyword everywhere on Espruino. */
function renameKeywords(program: Program): void {
  const scopes = scopesOf(program);
  const names = [...globalUses(scopes), ...scopes.scopes.flatMap(({ variables }) => variables.flatMap(mentionsOf))];
  for (const node of names.filter(({ name }) => name === 'of')) node.name = '$tickworkOf';
}

export function finishLibrary(program: Program): Mapped {
  mend(program);
  isolateStartup(program);
  shelve(program);
  flattenBlocks(program);
  hoist(program);
  useArrows(program);
  joinDeclarations(program);
  fillPositions(program);
  return print(asFunction(program, []), { shortensNames: true, hasLineBreaks: false, keepsDecimals: false });
}

export function toScript(pieces: Mapped[]): Script {
  const parts = pieces.map(({ code }) => code);
  const code = startStatement(parts);
  const map = mapOfPieces(code, pieces);
  checkDialect({ code, map });
  return { code, parts, map };
}
