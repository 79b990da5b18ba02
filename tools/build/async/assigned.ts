import type { Node, Program } from 'estree';
import { isFunction, propertyName, walk } from '../ast.ts';

/** The variables, as `name`, and the properties, as `.name`, that could change while a function waits. */
export function findAssigned(program: Program): Set<string> {
  const assigned = new Set<string>();
  walk(program, (node) => {
    const target = targetOf(node);
    if (target?.type === 'Identifier') assigned.add(target.name);
    if (target?.type === 'MemberExpression') assigned.add(`.${propertyName(target)}`);
  });
  return assigned;
}

function targetOf(node: Node): Node | undefined {
  switch (node.type) {
    case 'AssignmentExpression':
    case 'ForInStatement':
      return node.left;
    case 'UpdateExpression':
      return node.argument;
    case 'UnaryExpression':
      return node.operator === 'delete' ? node.argument : undefined;
    case 'VariableDeclarator':
      return node.init && isFunction(node.init) ? undefined : node.id;
    default:
      return undefined;
  }
}
