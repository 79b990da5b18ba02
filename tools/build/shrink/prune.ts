import type { Node, Program, Property } from 'estree';
import { propertyName, walk } from '../ast.ts';

/**
 * Drops the methods of a tick source that nothing in the program names. A bundler cannot, since any object might be
 * read by a computed key; a tick source, known by its `setAlarm`, never is. Returns whether anything changed.
 */
export function pruneSources(program: Program, namedElsewhere: Set<unknown>): boolean {
  const named = new Set([...propertyNamesIn(program), ...namedElsewhere]);
  let isChanged = false;
  walk(program, (node) => {
    if (
      node.type !== 'ObjectExpression' ||
      !['now', 'setAlarm', 'start'].every((key) => node.properties.some((item) => keyOf(item) === key))
    )
      return;
    const kept = (node.properties as Property[]).filter((item) => named.has(keyOf(item)) || !isInert(item.value));
    isChanged ||= kept.length < node.properties.length;
    node.properties = kept;
  });
  return isChanged;
}

export function propertyNamesIn(program: Program): Set<unknown> {
  const named = new Set<unknown>();
  walk(program, (node) => {
    if (node.type === 'MemberExpression') named.add(propertyName(node));
    if (node.type === 'Literal') named.add(node.value);
  });
  return named;
}

function keyOf(property: Node): unknown {
  const { key } = property as Property;
  return key.type === 'Identifier' ? key.name : (key as { value?: unknown }).value;
}

function isInert({ type }: Node): boolean {
  return type === 'FunctionExpression' || type === 'Identifier';
}
