import type { Program, Statement } from 'estree';
import { isLoop, statement, walk } from '../ast.ts';

/**
 * Espruino runs a hardware timer's JavaScript only at the start of a statement. A loop with none in it would wait for
 * ever for a flag that such a callback sets.
 */
export function mendEmptyLoops(program: Program): void {
  walk(program, (node) => {
    const loop = node as { body: Statement };
    if (isLoop(node) && isEmpty(loop.body)) loop.body = statement`0;`;
  });
}

function isEmpty(node: Statement): boolean {
  return node.type === 'EmptyStatement' || (node.type === 'BlockStatement' && node.body.every(isEmpty));
}
