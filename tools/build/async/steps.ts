// An async function is cut into steps: plain functions that runtime/async.ts calls, with the state of the call as
// `this`. A step is entered only at its top, so Espruino never has to skip code to find where it left off.
//
//   this.next = step; return promise;         waits, and gives the result to `step`
//   return this.next = step, this.jump = 1;   goes on with `step` at once, without using more stack
//   this.next = 0; return result;             ends the call
//   this.trap = step;                         from now on `step` catches, and finds the exception in `this.err`
import type { Expression, Identifier, Node, Statement } from 'estree';
import { expression, freshName, statement } from '../ast.ts';

export interface Step {
  readonly name: string;
  /** The step that catches what this one throws. */
  readonly trap: Step | undefined;
  /** How many loops are round it. */
  readonly loops: number;
  body: Statement[];
}

/** The parameter through which a step gets the result of the `await` before it. */
export const received = freshName();

export function identifier(name: string): Identifier {
  return { type: 'Identifier', name };
}

export function setNext(step: Step | undefined): Statement {
  return statement`this.next = ${step?.name ?? 0};`;
}

export function setTrap(step: Step | undefined): Statement {
  return statement`this.trap = ${step?.name ?? 0};`;
}

export function caughtError(): Expression {
  return expression`this.err`;
}

/** Goes on with the step that `target` gives. */
export function jump(target: Expression): Statement {
  return statement`return this.next = ${target}, this.jump = 1;`;
}

/** The name of the step to which a statement jumps, if it is a jump. */
export function jumpTarget(node: Node): string | undefined {
  if (node.type !== 'ReturnStatement' || node.argument?.type !== 'SequenceExpression') return undefined;
  return nextName(node.argument.expressions[0]);
}

/** The `name` of `this.next = name`. The function's own `this` has been renamed by now, so no other code matches. */
export function nextName(node: Node): string | undefined {
  if (node.type !== 'AssignmentExpression' || node.right.type !== 'Identifier') return undefined;
  const { left } = node;
  const isNext =
    left.type === 'MemberExpression' &&
    left.object.type === 'ThisExpression' &&
    (left.property as Identifier).name === 'next';
  return isNext ? node.right.name : undefined;
}
