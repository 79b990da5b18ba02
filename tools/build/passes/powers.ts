import type { Identifier, Node, Program, SimpleCallExpression } from 'estree';
import { expression, freshName, propertyName, rewrite, scopesOf, statement, walk } from '../ast.ts';

// Espruino's Math.pow goes through logarithms, so that even 2 ** 32 is not a whole number.

/** Works out the powers of constants that are whole numbers. Returns whether there were any. */
export function foldPowers(program: Program): boolean {
  let isChanged = false;
  const isPower = powerTest(program);
  rewrite(program, (node) => {
    if (!isPower(node) || node.arguments.length !== 2) return undefined;
    const [base, exponent] = node.arguments.map(constantOf);
    if (!Number.isSafeInteger(base ** exponent)) return undefined;
    isChanged = true;
    return expression`${base ** exponent}`;
  });
  return isChanged;
}

/** Has the other powers multiplied out when their exponent is whole. */
export function mendPowers(program: Program): void {
  const name = freshName();
  let isUsed = false;
  const isPower = powerTest(program);
  rewrite(program, (node) => {
    if (!isPower(node)) return;
    node.callee = expression`${name}`;
    isUsed = true;
  });
  if (!isUsed) return;
  program.body.push(statement`function ${name}(base, exponent) {
    if (exponent % 1 !== 0) return Math.pow(base, exponent);
    for (var result = 1, left = Math.abs(exponent); left; left = Math.floor(left / 2), base *= base) if (left % 2) result *= base;
    return exponent < 0 ? 1 / result : result;
  }`);
}

function powerTest(program: Program): (node: Node) => node is SimpleCallExpression {
  let isNamed = false;
  walk(program, (node) => void (isNamed ||= node.type === 'Identifier' && node.name === 'pow'));
  // Working out the scopes is slow, and most programs have no powers.
  const globals = !isNamed ? [] : scopesOf(program).globalScope!.through.map(({ identifier }) => identifier);
  const maths = new Set(globals.filter(({ name }) => name === 'Math'));
  return (node): node is SimpleCallExpression =>
    node.type === 'CallExpression' &&
    node.callee.type === 'MemberExpression' &&
    maths.has(node.callee.object as Identifier) &&
    propertyName(node.callee) === 'pow';
}

function constantOf(node: Node): number {
  if (node.type === 'UnaryExpression' && node.operator === '-') return -constantOf(node.argument);
  return node.type === 'Literal' && typeof node.value === 'number' ? node.value : NaN;
}
