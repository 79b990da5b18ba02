import type { Node, Program } from 'estree';
import { expression, propertyName, rewrite, scopesOf } from '../ast.ts';

/** A value that has each class's built-in methods. */
const samples = new Map([
  ['Array', '[]'],
  ['String', '""'],
  ['Number', '0'],
  ['Function', 'isNaN'],
]);

/** Espruino keeps built-in methods on values and not on prototypes, so `Array.prototype.slice` becomes `[].slice`. */
export function mendPrototypeReads(program: Program): void {
  const globals = new Map<Node, string>();
  for (const { identifier } of scopesOf(program).globalScope!.through) globals.set(identifier as Node, identifier.name);
  rewrite(program, (node, parent) => {
    if (node.type !== 'MemberExpression' || (parent?.type === 'AssignmentExpression' && parent.left === node)) return;
    const { object } = node;
    if (object.type !== 'MemberExpression' || propertyName(object) !== 'prototype') return;
    const sample = samples.get(globals.get(object.object) ?? '');
    if (sample) node.object = expression`(${sample})`;
  });
}
