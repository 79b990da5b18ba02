// What the names in a source file stand for.
import type { Identifier, Node } from 'estree';
import type MagicString from 'magic-string';
import { ancestorsOf, endOf, propertyName, startOf } from '../ast.ts';
import type { Source } from './load.ts';

/** The name of the global that a node stands for, as `Name` or as `globalThis.Name`. */
export function globalName(node: Node, source: Source): string | undefined {
  if (node.type === 'Identifier') return source.isGlobal(node) ? node.name : undefined;
  if (node.type !== 'MemberExpression') return undefined;
  return /^global(This)?$/.test(globalName(node.object, source) ?? '') ? propertyName(node) : undefined;
}

export function isAssigned(node: Node, parent?: Node): boolean {
  return parent?.type === 'AssignmentExpression' && parent.left === node;
}

export function isNamespace(node: Node, source: Source): boolean {
  return source.program.body
    .flatMap((item) => (item.type === 'ImportDeclaration' ? item.specifiers : []))
    .some(
      ({ type, local }) =>
        type === 'ImportNamespaceSpecifier' && node.type === 'Identifier' && local.name === node.name,
    );
}

/** The text of a string literal, or of a template with nothing put into it. */
export function textOf(node: Node | undefined): string | undefined {
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0)
    return node.quasis[0].value.cooked ?? undefined;
  return node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;
}

/** Puts `text` in place of a use of a name. In `{ name }`, the key stays. */
export function replaceName(node: Identifier, text: string, source: Source, edits: MagicString): void {
  const isShorthand = ancestorsOf(node, source.parentOf)
    .slice(0, 2)
    .some((outer) => outer.type === 'Property' && outer.shorthand && startOf(outer) === startOf(node));
  edits.update(startOf(node), endOf(node), isShorthand ? `${node.name}: ${text}` : text);
}
