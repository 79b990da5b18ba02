import type { Node, Program } from 'estree';
import { expression, parentsIn, rewrite, scopesOf } from '../ast.ts';

/**
 * In a bound copy of `function f() {}`, Espruino makes `f` mean the copy, with its bound arguments. A declaration has
 * no such fault, so a function expression that uses its name, and could be bound, becomes one.
 */
export function mendSelfReferences(program: Program): void {
  const { scopes } = scopesOf(program);
  const parents = parentsIn(program);
  const isCalled = (node: Node): boolean => {
    const parent = parents.get(node);
    return parent?.type === 'CallExpression' && parent.callee === node;
  };
  const exposed = new Set<Node>();
  for (const { type, block, variables } of scopes) {
    const uses = type === 'function-expression-name' ? variables[0].references.map(({ identifier }) => identifier) : [];
    if (uses.length > 0 && ![block, ...uses].every(isCalled)) exposed.add(block);
  }
  rewrite(program, (node) => {
    if (node.type !== 'FunctionExpression' || !exposed.has(node)) return undefined;
    return expression`(function () { ${{ ...node, type: 'FunctionDeclaration', id: node.id! }}; return ${node.id!.name}; })()`;
  });
}
