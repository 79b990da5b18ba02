import type { Expression, Identifier, Node, Statement, VariableDeclaration } from 'estree';
import { block, expression, freshName, isFunction, mapChildren, statement } from '../ast.ts';
import { identifier } from './steps.ts';

/**
 * Takes out of a function's body all that its steps must share: its variables, its functions, `this` and `arguments`.
 * The `shared` statements go ahead of the steps, and `rest` is left to be split.
 */
export function separateDeclarations(body: Statement[]): { shared: Statement[]; rest: Statement } {
  const variables = new Set<string>();
  const aliases = new Map<string, string>();
  const aliasOf = (word: string): Node => {
    if (!aliases.has(word)) aliases.set(word, freshName());
    return identifier(aliases.get(word)!);
  };
  const assignments = ({ declarations }: VariableDeclaration): Expression | null => {
    declarations.forEach(({ id }) => variables.add((id as Identifier).name));
    const expressions = declarations.flatMap(({ id, init }) => (init ? [expression`${id} = ${init}`] : []));
    return expressions.length > 1 ? { type: 'SequenceExpression', expressions } : (expressions[0] ?? null);
  };

  const visit = (node: Node, parent: Node): Node => {
    if (node.type === 'ThisExpression') return aliasOf('this');
    if (node.type === 'Identifier' && node.name === 'arguments' && isVariable(node, parent)) return aliasOf(node.name);
    if (node.type === 'FunctionDeclaration') {
      variables.add(node.id.name);
      return statement`${node.id} = ${{ ...node, type: 'FunctionExpression', id: null }};`;
    }
    if (isFunction(node)) return node;
    if (node.type === 'BlockStatement') node.body = functionsFirst(node.body);
    if (node.type === 'SwitchCase') node.consequent = functionsFirst(node.consequent);
    mapChildren(node, (child) => visit(child, node));
    if (node.type !== 'VariableDeclaration') return node;
    const assigned = assignments(node);
    if (parent.type === 'ForInStatement' && parent.left === node) return node.declarations[0].id;
    if (parent.type === 'ForStatement' && parent.init === node) return assigned ?? expression`0`;
    return assigned ? statement`${assigned};` : block([]);
  };

  const isShared = (item: Statement): boolean => item.type === 'FunctionDeclaration' || 'directive' in item;
  const rest = block(body.filter((item) => !isShared(item)));
  visit(rest, rest);
  const names = [...[...aliases].map(([word, alias]) => `${alias} = ${word}`), ...variables];
  return { shared: [...body.filter(isShared), ...(names.length > 0 ? [statement`var ${names.join()};`] : [])], rest };
}

function functionsFirst(body: Statement[]): Statement[] {
  const isDeclaration = ({ type }: Statement): boolean => type === 'FunctionDeclaration';
  return [...body.filter(isDeclaration), ...body.filter((item) => !isDeclaration(item))];
}

/** Whether an identifier names a variable, and not a property or a label. */
function isVariable(node: Node, parent: Node): boolean {
  if (parent.type === 'MemberExpression') return parent.computed || parent.object === node;
  if (parent.type === 'Property') return parent.computed || parent.value === node;
  return !('label' in parent && parent.label === node);
}

/** Renames a caught exception in code that holds no function. */
export function renameCaught(node: Node, from: string, to: string): void {
  if (node.type === 'CatchClause' && (node.param as Identifier | null)?.name === from) return;
  mapChildren(node, (child) => {
    if (child.type === 'Identifier')
      return child.name === from && isVariable(child, node) ? { ...child, name: to } : child;
    renameCaught(child, from, to);
    return child;
  });
}
