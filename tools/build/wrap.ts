import type { Node, Program } from 'estree';
import MagicString from 'magic-string';
import { contains, endOf, parse, startOf } from './ast.ts';

/** Turns a bundled module into the body of a script: exports go to `exports`, and top-level await into a function. */
export function toScriptBody(code: string): string {
  const program = parse(code, 'module');
  const edits = new MagicString(code);
  for (const item of program.body) {
    if (item.type !== 'ExportNamedDeclaration') continue;
    const assignments = item.specifiers.map(({ local, exported }) => `exports.${nameOf(exported)} = ${nameOf(local)};`);
    edits.update(startOf(item), endOf(item), assignments.join('\n'));
  }
  return awaitsAtTopLevel(program) ? `(async () => {\n${edits.toString()}\n})();` : edits.toString();
}

export function awaitsAtTopLevel(program: Program): boolean {
  return contains(program, (node) => node.type === 'AwaitExpression');
}

function nameOf(node: Node): string {
  return (node as { name: string }).name;
}
