import type { MemberExpression, Node } from 'estree';
import { propertyName, walk } from '../ast.ts';
import { BuildError, type Place } from '../errors.ts';
import { missingMethods, staticMembers } from './builtins.ts';
import { globalName } from './check.ts';
import type { Source } from './load.ts';

/** The calls in one file of methods that Espruino lacks, and the methods of those names that the file defines. */
export interface MethodUse {
  called: { name: string; place: Place }[];
  defined: string[];
}

export function findMethodUse(source: Source): MethodUse {
  const use: MethodUse = { called: [], defined: [] };
  walk(source.program, (node, parent) => {
    const defined = definedName(node, parent);
    if (defined && missingMethods.has(defined)) use.defined.push(defined);
    if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return;
    const name = propertyName(node.callee);
    if (name && missingMethods.has(name) && !isStatic(node.callee, source)) {
      use.called.push({ name, place: source.placeOf(node.callee.property) });
    }
  });
  return use;
}

/** Without types, `x.flat()` is known to be the built-in only when no file of the program defines a `flat`. */
export function checkMethodUse(uses: MethodUse[]): void {
  const defined = new Set(uses.flatMap((use) => use.defined));
  const call = uses.flatMap((use) => use.called).find(({ name }) => !defined.has(name));
  if (!call) return;
  const hint = `If this one comes from an Espruino module, call it as ["${call.name}"]().`;
  throw new BuildError(`Espruino has no built-in method ${call.name}(). ${hint}`, call.place);
}

function definedName(node: Node, parent?: Node): string | undefined {
  if (node.type === 'AssignmentExpression' && node.left.type === 'MemberExpression') return propertyName(node.left);
  if (node.type === 'Property' && (parent?.type === 'ObjectPattern' || isData(node.value))) return undefined;
  return 'key' in node && node.key.type === 'Identifier' ? node.key.name : undefined;
}

function isData(node: Node): boolean {
  return ['Literal', 'TemplateLiteral', 'ArrayExpression', 'ObjectExpression', 'BinaryExpression'].includes(node.type);
}

function isStatic({ object }: MemberExpression, source: Source): boolean {
  return staticMembers.has(globalName(object, source) ?? '') || isNamespace(object, source);
}

export function isNamespace(node: Node, source: Source): boolean {
  return source.program.body
    .flatMap((item) => (item.type === 'ImportDeclaration' ? item.specifiers : []))
    .some(
      ({ type, local }) =>
        type === 'ImportNamespaceSpecifier' && node.type === 'Identifier' && local.name === node.name,
    );
}
