import { type Expression, parseExpressionAt, type SpreadElement } from 'acorn';

function valueOf(node: Expression | SpreadElement | null): unknown {
  if (node?.type === 'Literal' && !node.regex) return node.value;
  if (node?.type === 'UnaryExpression' && node.operator === '-') return -Number(valueOf(node.argument));
  if (node?.type === 'ArrayExpression') return node.elements.map(valueOf);
  if (node?.type !== 'ObjectExpression') throw new SyntaxError('Expecting valid value');
  return Object.fromEntries(
    node.properties.map((member) => {
      if (member.type !== 'Property' || member.computed) throw new SyntaxError('Expecting valid value');
      return [member.key.type === 'Identifier' ? member.key.name : valueOf(member.key), valueOf(member.value)];
    }),
  );
}

/** Reads JSON as `Storage.readJSON` does: keys need no quotes, and strings may have any of JavaScript's escapes. */
export function parseRelaxedJson(text: string): unknown {
  return valueOf(parseExpressionAt(text, 0, { ecmaVersion: 5 }));
}
