import type { Identifier, Node, Program, Statement } from 'estree';
import { block, hasEffects, parentsIn, rewrite, scopesOf, topVariables } from '../ast.ts';

/**
 * Puts the program's numeric constants where they are used, even when terser finds a name shorter: a variable takes
 * RAM, and a search at every use. Constant functions become declarations, which the inliner knows.
 */
export function resolveConstants(program: Program): boolean {
  const variables = topVariables(scopesOf(program));
  const parents = parentsIn(program);
  const firstEffect = program.body.findIndex(hasEffects);
  const replacements = new Map<Node, Node>();
  for (const { defs, references } of variables) {
    const [definition] = defs;
    if (defs.length !== 1 || definition.type !== 'Variable' || definition.parent.declarations.length !== 1) continue;
    const { id, init } = definition.node;
    const position = program.body.indexOf(definition.parent as Statement);
    const uses = references.filter((use) => !use.init);
    if (!init || position < 0 || uses.some((use) => use.isWrite())) continue;
    const names = uses.map(({ identifier }) => identifier as Node);
    if (init.type === 'Literal' && typeof init.value === 'number' && (firstEffect < 0 || position < firstEffect)) {
      for (const name of names) replacements.set(name, { ...init });
      replacements.set(definition.parent, block([]));
    }
    const isCalled = (name: Node): boolean => (parents.get(name) as { callee?: Node }).callee === name;
    if (init.type === 'FunctionExpression' && !init.id && names.every(isCalled)) {
      replacements.set(definition.parent, { ...init, type: 'FunctionDeclaration', id: id as Identifier });
    }
  }
  rewrite(program, (node) => replacements.get(node));
  return replacements.size > 0;
}
