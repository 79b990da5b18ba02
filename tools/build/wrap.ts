import type { Node, Program } from 'estree';
import MagicString from 'magic-string';
import { contains, encloses, endOf, parse, scopesOf, startOf } from './ast.ts';

/** Turns a bundled module into the body of a script: exports go to `exports`, and top-level await into a function. */
export function toScriptBody(code: string): string {
  const program = parse(code, 'module');
  const edits = new MagicString(code);
  for (const item of program.body) {
    if (item.type !== 'ExportNamedDeclaration') continue;
    const assignments = item.specifiers.map(({ local, exported }) => `exports.${nameOf(exported)} = ${nameOf(local)};`);
    edits.update(startOf(item), endOf(item), assignments.join('\n'));
  }
  if (awaitsAtTopLevel(program)) edits.appendLeft(startOfAsyncPart(program), '\n;(async () => {\n').append('\n})();');
  return edits.toString();
}

/** As late as can be, because functions in an inner scope take more RAM and find names more slowly. */
function startOfAsyncPart(program: Program): number {
  const { variables } = scopesOf(program).globalScope!.childScopes[0];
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

export function awaitsAtTopLevel(code: Node): boolean {
  return contains(code, (node) => node.type === 'AwaitExpression');
}

function nameOf(node: Node): string {
  return (node as { name: string }).name;
}
