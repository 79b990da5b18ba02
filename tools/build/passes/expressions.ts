import type { AssignmentExpression, Expression, ForInStatement, ForStatement, Program, Statement } from 'estree';
import { contains, expression, findDiscarded, freshName, hasEffects, rewrite, statement } from '../ast.ts';

/** Mends the expressions that Espruino evaluates in its own way. */
export function mendExpressions(program: Program): void {
  const discarded = findDiscarded(program);
  rewrite(program, (node) => {
    if (node.type === 'ArrayExpression') node.elements = node.elements.map((item) => item ?? expression`void 0`);
    if (node.type === 'AssignmentExpression') return mendAssignment(node, discarded.has(node));
    if (node.type === 'ForStatement') return mendFor(node);
    if (node.type === 'ForInStatement') return mendForIn(node);
    return undefined;
  });
}

/**
 * `x += f()` reads `x` after the call. And `+=` appends to a string in place, which also changes a copy that the
 * surrounding expression has already read.
 */
function mendAssignment({ operator, left, right }: AssignmentExpression, isDiscarded: boolean): Expression | undefined {
  if (operator === '=' || hasEffects(left)) return undefined;
  if (!hasEffects(right) && (isDiscarded || operator !== '+=')) return undefined;
  return expression`${left} = ${structuredClone(left)} ${operator.slice(0, -1)} ${right}`;
}

/** Espruino allows no `in` operator in the first part of a `for`, even between brackets. */
function mendFor(loop: ForStatement): Statement | undefined {
  const { init } = loop;
  if (!init || !contains(init, (node) => node.type === 'BinaryExpression' && node.operator === 'in')) return undefined;
  return statement`${init}; ${{ ...loop, init: null }};`;
}

/** Espruino throws on null, and ends the loop when the current key is deleted. */
function mendForIn(loop: ForInStatement): Statement | undefined {
  if (!contains(loop.body, (node) => node.type === 'UnaryExpression' && node.operator === 'delete')) {
    loop.right = expression`${loop.right} || []`;
    return undefined;
  }
  const [object, keys, key] = [freshName(), freshName(), freshName()];
  const variable = loop.left.type === 'VariableDeclaration' ? loop.left.declarations[0].id : loop.left;
  const snapshot = statement`var ${object} = ${loop.right} || [], ${keys} = {}; for (var ${key} in ${object}) ${keys}[${key}] = 0;`;
  loop.right = expression`${keys}`;
  loop.body = statement`if (${structuredClone(variable)} in ${object}) ${loop.body};`;
  return statement`${snapshot}; ${loop};`;
}
