import type { ArrowFunctionExpression, FunctionDeclaration, FunctionExpression, Node, Program } from 'estree';
import { contains, parentsIn, rewrite, scopesOf, statement } from '../ast.ts';

/**
 * Espruino has arrow functions, and they are about twelve bytes shorter. But it crashes if RAM runs out as it makes one
 * that has parameters, so those that are made after start-up stay as they are. Declarations must be in order already.
 */
export function useArrows(program: Program): void {
  const constructors = findConstructors(program);
  const inner = findInnerFunctions(program);
  rewrite(program, (node, parent) => {
    if (node.type !== 'FunctionDeclaration' && node.type !== 'FunctionExpression') return undefined;
    if (node.params.length > 0 && inner.has(node)) return undefined;
    const isAccessor = parent?.type === 'Property' && parent.kind !== 'init';
    const isNew = parent?.type === 'NewExpression' && parent.callee === node;
    if (isAccessor || isNew || constructors.has(node) || !canBeArrow(node)) return undefined;
    return node.type === 'FunctionExpression' ? toArrow(node) : statement`var ${node.id.name} = ${toArrow(node)};`;
  });
}

function findInnerFunctions(program: Program): Set<Node> {
  const functions = scopesOf(program).scopes.filter(({ type }) => type === 'function');
  return new Set(functions.filter(({ upper }) => upper!.variableScope.block !== program).map(({ block }) => block));
}

/** Functions whose name is used for more than calling them or passing them on. */
function findConstructors(program: Program): Set<Node> {
  const variables = scopesOf(program).scopes.flatMap((scope) => scope.variables);
  const parents = parentsIn(program);
  const isClassUse = (node: Node): boolean => /^(Member|New|Binary)Expression$/.test(parents.get(node)?.type ?? '');
  const classes = variables.filter(({ references }) =>
    references.some(({ identifier }) => isClassUse(identifier as Node)),
  );
  return new Set(
    classes.flatMap(({ defs }) => defs.map(({ type, node }) => (type === 'Variable' ? node.init : node) as Node)),
  );
}

function canBeArrow({ type, id, body }: FunctionDeclaration | FunctionExpression): boolean {
  // An empty function may be the constructor of a class.
  return !(type === 'FunctionExpression' && id) && body.body.length > 0 && !contains(body, needsOwnFunction);
}

export function needsOwnFunction(node: Node): boolean {
  return (
    node.type === 'ThisExpression' || 'directive' in node || (node.type === 'Identifier' && node.name === 'arguments')
  );
}

function toArrow({ params, body }: FunctionDeclaration | FunctionExpression): ArrowFunctionExpression {
  const [first] = body.body;
  const result = body.body.length === 1 && first.type === 'ReturnStatement' ? first.argument : undefined;
  return { type: 'ArrowFunctionExpression', params, body: result ?? body, expression: Boolean(result) };
}
