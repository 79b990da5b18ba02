import { tokenizer, tokTypes } from 'acorn';
import type { Literal, Node } from 'estree';
import type MagicString from 'magic-string';
import { endOf, hasEffects, parse, startOf, walk } from '../ast.ts';
import { spellNumber } from './numbers.ts';

/** Respells what Espruino's lexer and parser misread in minified text. No printer may run after this. */
export function mendSpelling(code: string, edits: MagicString, keepsDecimals: boolean): void {
  const bracket = (node: Node): void => void edits.appendRight(startOf(node), '(').prependLeft(endOf(node), ')');
  walk(parse(code), (node, parent) => {
    if (node.type === 'Literal') {
      const spelling = spellLiteral(node, parent!, code, keepsDecimals);
      if (spelling !== node.raw) edits.update(startOf(node), endOf(node), spelling);
    }
    if (node.type === 'MemberExpression' && node.property.type === 'SequenceExpression') bracket(node.property);
    if (node.type === 'NewExpression' && node.callee.type === 'NewExpression') bracket(node.callee);
    // A function's text is kept without its closing brace, and `return` wants a token after it.
    if (node.type === 'ReturnStatement' && !node.argument && code[endOf(node) - 1] !== ';')
      edits.appendLeft(endOf(node), ';');
    // Espruino reads `delete f().x` as `(delete f)().x`.
    const deleted = node.type === 'UnaryExpression' && node.operator === 'delete' ? node.argument : undefined;
    if (deleted?.type === 'MemberExpression' && hasEffects(deleted.object)) bracket(deleted.object);
    if ('operator' in node && 'left' in node && node.operator.startsWith('/') && endsLikeOperator(node.left, code)) {
      bracket(node.left);
    }
  });
}

function spellLiteral(node: Literal, parent: Node, code: string, keepsDecimals: boolean): string {
  const isKey = parent.type === 'Property' && parent.key === node;
  if (typeof node.value === 'string') return spellString(node.value);
  if (typeof node.value === 'number' && isKey)
    return /^\d{1,9}$/.test(String(node.value)) ? String(node.value) : `"${node.value}"`;
  if (typeof node.value === 'number') {
    const mayBeDouble = parent.type === 'BinaryExpression' && /^([*/]|[<>]=?)$/.test(parent.operator);
    const isKept = keepsDecimals && !Number.isSafeInteger(node.value);
    const spelling = isKept ? node.raw!.replace(/_|\.$/g, '') : spellNumber(node.value, node.raw!, mayBeDouble);
    return code[endOf(node)] === '.' && /^\d+$/.test(spelling) ? `(${spelling})` : spelling;
  }
  // After a closing bracket, Espruino takes a slash for a division.
  return 'regex' in node && /[)^|~] ?$/.test(code.slice(startOf(node) - 2, startOf(node)))
    ? `(${node.raw})`
    : node.raw!;
}

const shortEscapes: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\\': '\\\\', '"': '\\"' };

/** Only `\xNN` means the same on boards with and without Unicode, and control characters would act on the console. */
function spellString(value: string): string {
  const escape = (character: string): string => {
    const code = character.charCodeAt(0);
    const bytes = code > 0xff ? [...Buffer.from(character)] : [code];
    return shortEscapes[character] ?? bytes.map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`).join('');
  };
  return `"${value.replace(/[^ -~]|["\\]/gu, escape)}"`;
}

/** After `++`, `}` or a keyword, even one used as a property, Espruino takes a slash for a regular expression. */
function endsLikeOperator(node: Node, code: string): boolean {
  const ending = /(\w+|\+\+|--|\})$/.exec(code.slice(Math.max(startOf(node), endOf(node) - 20), endOf(node)))?.[0];
  if (!ending || code[endOf(node)] === ')' || /^\d/.test(ending)) return false;
  return (
    ['of', 'let', 'static'].includes(ending) ||
    tokenizer(ending, { ecmaVersion: 2015 }).getToken().type !== tokTypes.name
  );
}
