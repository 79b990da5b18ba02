// Respells a script so that it is valid in a module, and means there what it meant.
import type { Identifier, Literal, Node } from 'estree';
import type MagicString from 'magic-string';
import { ancestorsOf, endOf, globalUses, mentionsOf, startOf, walk } from '../ast.ts';
import { constantWrites } from './check.ts';
import type { Source } from './load.ts';
import { DELETE_MARK, RESERVED_MARK, RUNTIME_MARK } from './marks.ts';
import { replaceName } from './names.ts';

const reservedWords = /^(await|yield|implements|interface|package|private|protected|public)$/;

/** `self` is the expression that stands for `this` at the top level. */
export function respellSloppyCode(source: Source, edits: MagicString, self: string): void {
  const declared = source.scopes.scopes.flatMap(({ variables }) => variables.flatMap(mentionsOf));
  for (const node of [...declared, ...globalUses(source.scopes)]) {
    if (reservedWords.test(node.name)) replaceName(node, strictName(node), source, edits);
  }
  for (const node of constantWrites(source)) {
    replaceName(node, `${RUNTIME_MARK}constant(${strictName(node)}).value`, source, edits);
  }
  walk(source.program, (node) => {
    if ('label' in node && node.label && reservedWords.test(node.label.name)) {
      replaceName(node.label, strictName(node.label), source, edits);
    }
    if (node.type === 'Literal') respellOctal(node, edits);
    if (node.type === 'ThisExpression' && isAtTopLevel(node, source)) edits.update(startOf(node), endOf(node), self);
    if (node.type === 'UnaryExpression' && node.operator === 'delete' && node.argument.type === 'Identifier') {
      edits.update(startOf(node), startOf(node) + 'delete'.length, `${DELETE_MARK}(`).appendLeft(endOf(node), ')');
    }
  });
}

export function strictName({ name }: Pick<Identifier, 'name'>): string {
  return reservedWords.test(name) ? RESERVED_MARK + name : name;
}

function respellOctal(node: Literal, edits: MagicString): void {
  if (typeof node.value === 'number' && /^0\d/.test(node.raw!))
    edits.update(startOf(node), endOf(node), String(node.value));
  if (typeof node.value !== 'string' || !/\\\d/.test(node.raw!)) return;
  const respelled = node.raw!.replace(
    /\\(?:([0-3][0-7]{0,2}|[4-7][0-7]?)|([89])|.)/gs,
    (escape, octal?: string, digit?: string) =>
      octal ? `\\x${parseInt(octal, 8).toString(16).padStart(2, '0')}` : (digit ?? escape),
  );
  edits.update(startOf(node), endOf(node), respelled);
}

function isAtTopLevel(node: Node, source: Source): boolean {
  const hasOwnThis = /^(Function(Declaration|Expression)|PropertyDefinition|StaticBlock)$/;
  return !ancestorsOf(node, source.parentOf).some(({ type }) => hasOwnThis.test(type));
}
