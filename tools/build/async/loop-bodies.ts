// Where closures capture a loop's variables, SWC moves the loop's body into `var _loop = async function () {}`, and
// awaits a call of it. That `await` is not the program's, and must not make it wait.
import type { AwaitExpression, CallExpression, FunctionExpression, Node, Statement, VariableDeclarator } from 'estree';
import { childrenOf, contains, isFunction, walk } from '../ast.ts';

const loopBodies = new WeakSet<Node>();

/** Moves each such function of a body to where it is called, and marks it. */
export function placeLoopBodies(body: Statement): void {
  walk(body, (node) => {
    if (node.type === 'VariableDeclaration') node.declarations = node.declarations.filter((item) => !place(item, body));
    return !isFunction(node);
  });
}

/** The loop body that an `await` runs, if it is of this kind. */
export function loopBodyOf({ argument }: AwaitExpression): FunctionExpression | undefined {
  const isCall = argument.type === 'CallExpression' && loopBodies.has(argument.callee);
  return isCall ? (argument.callee as FunctionExpression) : undefined;
}

function place({ id, init }: VariableDeclarator, body: Statement): boolean {
  if (id.type !== 'Identifier' || !/^_loop\d*$/.test(id.name) || !init || !isMadeBySwc(init)) return false;
  let call: CallExpression | undefined;
  contains(body, (node) => {
    const awaited = node.type === 'AwaitExpression' && node.argument.type === 'CallExpression' && node.argument;
    if (awaited && awaited.callee.type === 'Identifier' && awaited.callee.name === id.name) call = awaited;
    return call !== undefined;
  });
  if (!call || countMentions(body, id.name) !== 2) return false;
  call.callee = init;
  loopBodies.add(init);
  return true;
}

/** A program may have a `_loop` of its own. If that passes this test, running it in place means the same. */
function isMadeBySwc(node: Node): boolean {
  if (node.type !== 'FunctionExpression' || !node.async || node.id) return false;
  return !contains(node.body, (inner) => inner.type === 'ReturnStatement' && !isPlainResult(inner.argument));
}

function isPlainResult(node: Node | null | undefined): boolean {
  if (node?.type === 'SequenceExpression') return isPlainResult(node.expressions.at(-1));
  return !node || /^(Literal|ObjectExpression|UnaryExpression)$/.test(node.type);
}

function countMentions(node: Node, name: string): number {
  if (node.type === 'Identifier') return Number(node.name === name);
  const declares = (inner: Node): boolean => inner.type === 'VariableDeclarator' && countMentions(inner.id, name) > 0;
  if (isFunction(node) && contains(node.body, declares)) return 0;
  return childrenOf(node).reduce((count, child) => count + countMentions(child, name), 0);
}
