import type { Node, Program, Property } from 'estree';
import { expression, freshName, propertyName, rewrite, statement, walk } from '../ast.ts';

/**
 * In `object.name()`, Espruino runs a getter of the object's own without its `this`. So where the program has a getter
 * of that name, the function is read first.
 */
export function mendGetterCalls(program: Program): void {
  const getters = new Set<unknown>();
  walk(program, (node) => {
    if (node.type === 'Property' && node.kind === 'get') getters.add(keyOf(node));
    if (node.type === 'ObjectExpression') getters.add(describedGetter(node.properties as Property[]));
  });
  const read = freshName();
  let isUsed = false;
  rewrite(program, (node) => {
    if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return;
    const name = propertyName(node.callee);
    if (!name || !getters.has(name)) return;
    node.callee = expression`${read}(${node.callee.object}, "${name}")`;
    isUsed = true;
  });
  if (isUsed)
    program.body.push(statement`function ${read}(owner, key) { var value = owner[key]; return value.bind(owner); }`);
}

/** A lowered class lists a getter as `{ key: "name", get: function () {} }`. */
function describedGetter([key, getter]: Property[]): unknown {
  return key && getter && keyOf(key) === 'key' && keyOf(getter) === 'get' ? valueOf(key.value) : undefined;
}

function keyOf({ key }: Property): unknown {
  return key.type === 'Identifier' ? key.name : valueOf(key);
}

function valueOf(node: Node): unknown {
  return node.type === 'Literal' ? node.value : undefined;
}
