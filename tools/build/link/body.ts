import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import type { Node, Program } from 'estree';
import MagicString from 'magic-string';
import { awaitsAtTopLevel, encloses, endOf, globalUses, parse, scopesOfParsed, startOf, topVariables } from '../ast.ts';
import { applyEdits, type Mapped } from '../maps.ts';
import { GLOBALS_MARK } from '../source/marks.ts';
import { findUnused, mayEvaluate } from './unused.ts';

/** Drops what a linked application never uses. For a board, top-level `await` moves into an async function. */
export function trimApplication({ code, map }: Mapped, isToBeLowered: boolean): Mapped {
  const program = parse(code, 'module', { locations: true });
  const trace = new TraceMap(map);
  const isFromPlugin = (item: Node): boolean => originalPositionFor(trace, item.loc!.start).source === null;
  const mayGo = mayEvaluate(program) ? isFromPlugin : (): boolean => true;
  const edits = new MagicString(code);
  for (const item of findUnused(program, code, mayGo)) edits.update(startOf(item), endOf(item), ';');
  if (isToBeLowered && awaitsAtTopLevel(program)) {
    edits.appendLeft(startOfAsyncPart(program), '\n;(async () => {\n').append('\n})();');
  }
  if (isToBeLowered && mayEvaluate(program)) edits.append(`\n;var ${[GLOBALS_MARK, ...ownGlobals(program)].join()};`);
  return applyEdits(edits, map);
}

/** The globals that a program uses, standard ones aside. */
function ownGlobals(program: Program): Set<string> {
  const names = globalUses(scopesOfParsed(program)).map(({ name }) => name);
  return new Set(names.filter((name) => !(name in globalThis) && name !== 'arguments'));
}

/** As late as can be, because functions in an inner scope take more RAM and find names more slowly. */
function startOfAsyncPart(program: Program): number {
  const variables = topVariables(scopesOfParsed(program));
  const startOfHolder = (node: Node): number => startOf(program.body.find((item) => encloses(item, node))!);
  let start = startOf(program.body.find(awaitsAtTopLevel)!);
  for (let previous = Infinity; start < previous;) {
    previous = start;
    const inside = variables.filter(({ identifiers }) => identifiers.some((name) => startOf(name) >= previous));
    for (const { references } of inside)
      start = Math.min(start, ...references.map((use) => startOfHolder(use.identifier as Node)));
  }
  return start;
}
