import type { Node, Program } from 'estree';
import MagicString from 'magic-string';
import { awaitsAtTopLevel, encloses, endOf, parse, scopesOfParsed, startOf, topVariables } from '../ast.ts';
import { applyEdits, type Mapped } from '../maps.ts';
import { findUnused } from './unused.ts';

/** Drops what a linked application never uses. With `wrapsAwait`, top-level `await` moves into an async function. */
export function trimApplication({ code, map }: Mapped, wrapsAwait: boolean): Mapped {
  const program = parse(code, 'module');
  const edits = new MagicString(code);
  for (const item of findUnused(program, code)) edits.update(startOf(item), endOf(item), ';');
  if (wrapsAwait && awaitsAtTopLevel(program)) {
    edits.appendLeft(startOfAsyncPart(program), '\n;(async () => {\n').append('\n})();');
  }
  return applyEdits(edits, map);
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
