import type {
  CallExpression,
  Expression,
  NewExpression,
  Node,
  ObjectExpression,
  Program,
  Property,
  Statement,
} from 'estree';
import {
  block,
  contains,
  expression,
  freshName,
  hasEffects,
  isFunction,
  mapChildren,
  rewrite,
  statement,
} from '../ast.ts';

/** Emits an assignment to a new variable, and returns that variable. */
type Save = (value: Node) => Expression;

/**
 * After a throw, Espruino looks for `catch` by counting braces from where it is. It loses count inside an object
 * literal, and among the arguments of a native function, and then the exception escapes or turns into a syntax error.
 * So in a try block, such values are worked out beforehand.
 */
export function mendGuardedCode(program: Program): void {
  rewrite(program, (node) => {
    const variables: string[] = [];
    if (node.type === 'TryStatement') evaluateFirst(node.block, variables);
    // In these conditions, a syntax error takes the exception's place even when a caller has the `try`.
    if ((node.type === 'IfStatement' || node.type === 'WhileStatement') && contains(node.test, callsAmongArguments)) {
      node.test = evaluateFirst(node.test, variables) as Expression;
    }
    return variables.length > 0 ? block([statement`var ${variables.join()};`, node as Statement]) : undefined;
  });
}

function callsAmongArguments(node: Node): boolean {
  const isCall = (inner: Node): inner is CallExpression => /^(Call|New)Expression$/.test(inner.type);
  return isCall(node) && node.arguments.slice(0, -1).some((value) => contains(value, isCall));
}

function evaluateFirst(node: Node, variables: string[]): Node {
  if (isFunction(node)) return node;
  mapChildren(node, (child) => evaluateFirst(child, variables));
  const steps: Expression[] = [];
  const save: Save = (value) => {
    if (value.type === 'Literal' || value.type === 'FunctionExpression') return value;
    const name = freshName();
    variables.push(name);
    steps.push(expression`${name} = ${value}`);
    return expression`${name}`;
  };
  if (node.type === 'ObjectExpression') saveValues(node, save);
  if (node.type === 'CallExpression' || node.type === 'NewExpression') saveArguments(node, save);
  return steps.length > 0 ? { type: 'SequenceExpression', expressions: [...steps, node as Expression] } : node;
}

function saveValues(object: ObjectExpression, save: Save): void {
  const properties = object.properties as Property[];
  const last = properties.findLastIndex(({ value }) => canThrow(value));
  for (const property of properties.slice(0, last + 1)) property.value = save(property.value);
}

/** A throw in the last argument does no harm. */
function saveArguments(call: CallExpression | NewExpression, save: Save): void {
  const last = call.arguments.slice(0, -1).findLastIndex(canThrow);
  if (last < 0) return;
  const { callee } = call;
  if (hasEffects(callee) && callee.type === 'MemberExpression') {
    callee.object = save(callee.object);
    if (callee.computed) callee.property = save(callee.property);
  } else if (hasEffects(callee)) {
    call.callee = save(callee);
  }
  call.arguments = call.arguments.map((value, index) => (index <= last ? save(value) : value));
}

function canThrow(value: Node): boolean {
  return contains(value, ({ type }) => /^(Call|New|Member)Expression$/.test(type));
}
