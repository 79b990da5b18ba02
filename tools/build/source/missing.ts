import type { CallExpression, MemberExpression, Node, ObjectPattern } from 'estree';
import { propertyName, topVariables, walk } from '../ast.ts';
import { missingGlobals, missingMethods, staticMembers, suppliedFunctions, suppliedValues } from './builtins.ts';
import type { Finding } from './findings.ts';
import type { Source } from './load.ts';
import { globalName, isAssigned, isNamespace } from './names.ts';

/** A use of a built-in that Espruino lacks, and that the build does not supply. */
export function missingBuiltin(node: Node, source: Source): Finding | undefined {
  if (node.type === 'CallExpression') return missingMethod(node, source);
  if (node.type === 'VariableDeclarator' && node.id.type === 'ObjectPattern' && node.init) {
    return missingUnpacked(node.id, node.init, source);
  }
  const name = globalName(node, source);
  if (name && missingGlobals.has(name)) return { kind: 'missing', reason: `Espruino has no ${name}.`, needs: name };
  return node.type === 'MemberExpression' ? missingStatic(node, source) : undefined;
}

function missingStatic(node: MemberExpression, source: Source): Finding | undefined {
  const [owner, member] = [globalName(node.object, source), propertyName(node)];
  if (!owner || !member || !isMissingStatic(owner, member)) return undefined;
  const path = `${owner}.${member}`;
  if (suppliedValues.has(path) || suppliedFunctions.has(path)) return undefined;
  // A name that JavaScript lacks as well may be added by code that the build does not see.
  const isStandard = member in (globalThis as unknown as Record<string, object>)[owner];
  return { kind: isStandard ? 'missing' : 'doubtful', reason: `Espruino has no ${path}.`, needs: path };
}

function isMissingStatic(owner: string, member: string): boolean {
  const isOfEveryObject =
    /^(hasOwnProperty|toString|valueOf|on|emit|(add|prepend|remove)Listener|removeAllListeners|call|apply|bind)$/.test(
      member,
    );
  return !isOfEveryObject && staticMembers.get(owner)?.has(member) === false;
}

/** The build supplies a missing member only where it is written out, as in `Math.trunc`. */
function missingUnpacked({ properties }: ObjectPattern, value: Node, source: Source): Finding | undefined {
  const owner = globalName(value, source) ?? '';
  const member = properties
    .flatMap((item) =>
      item.type === 'Property' && !item.computed && item.key.type === 'Identifier' ? [item.key.name] : [],
    )
    .find((name) => isMissingStatic(owner, name));
  if (!member) return undefined;
  return { kind: 'missing', reason: `Espruino has no ${owner}.${member} to unpack.`, needs: `${owner}.${member}` };
}

/** Without types, `x.flat()` is known to be the built-in only when no file of the program defines a `flat`. */
function missingMethod({ callee, arguments: values }: CallExpression, source: Source): Finding | undefined {
  if (callee.type !== 'MemberExpression') return undefined;
  const name = propertyName(callee);
  if (!name || !missingMethods.has(name) || isNamespace(callee.object, source)) return undefined;
  if (staticMembers.has(globalName(callee.object, source) ?? '')) return undefined;
  // OneWire has a search(), which takes a command's number at most.
  if (name === 'search' && values.every((value) => value.type === 'Literal' && typeof value.value === 'number')) {
    return undefined;
  }
  const hint = `If this one comes from an Espruino module, call it as ["${name}"]().`;
  return { kind: 'missing', reason: `Espruino has no built-in method ${name}(). ${hint}`, needs: `.${name}` };
}

/** The globals, static members and methods that a file defines, or tests for before it uses them. */
export function findProvided(source: Source): string[] {
  const provided = new Set<string>();
  walk(source.program, (node, parent) => {
    const key = definedKey(node, parent);
    if (key) provided.add(`.${key}`);
    if (!isAssigned(node, parent) && !isTested(node, parent)) return;
    const name = globalName(node, source);
    if (name) provided.add(name);
    if (node.type !== 'MemberExpression') return;
    provided.add(`.${propertyName(node)}`).add(`${globalName(node.object, source)}.${propertyName(node)}`);
  });
  return [...provided];
}

/** A script's top-level names become globals, which its drivers can use. */
export function topLevelNames(source: Source): string[] {
  return topVariables(source.scopes).map(({ name }) => name);
}

function isTested(node: Node, parent?: Node): boolean {
  if (parent?.type === 'UnaryExpression' && parent.operator === 'typeof') return true;
  // A bare name that is missing throws in any other test.
  if (node.type !== 'MemberExpression' || !parent) return false;
  if (parent.type === 'UnaryExpression') return parent.operator === '!';
  if (parent.type === 'LogicalExpression') return parent.left === node;
  return 'test' in parent && parent.test === node;
}

function definedKey(node: Node, parent?: Node): string | undefined {
  if (node.type === 'Property' && (parent?.type === 'ObjectPattern' || isData(node.value))) return undefined;
  return 'key' in node && node.key.type === 'Identifier' ? node.key.name : undefined;
}

function isData(node: Node): boolean {
  return ['Literal', 'TemplateLiteral', 'ArrayExpression', 'ObjectExpression', 'BinaryExpression'].includes(node.type);
}
