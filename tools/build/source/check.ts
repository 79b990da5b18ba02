import type { CallExpression, Identifier, MemberExpression, NewExpression, Node, ObjectPattern } from 'estree';
import { isFunction, propertyName, walk } from '../ast.ts';
import { BuildError } from '../errors.ts';
import { missingGlobals, sealedClasses, staticMembers, suppliedFunctions, suppliedValues } from './builtins.ts';
import type { Source } from './load.ts';
import { regexFault } from './regex.ts';

/** Espruino's lexer cuts longer names short. */
const maxNameLength = 63;

/** Throws at the first thing in a file that the build cannot make right on Espruino. */
export function checkSource(source: Source): void {
  walk(source.program, (node) => {
    const reason = faultOf(node, source);
    if (reason) throw new BuildError(reason, source.placeOf(node));
  });
}

function faultOf(node: Node, source: Source): string | undefined {
  if (isFunction(node) && node.generator) return 'Generators are not supported. Use an array or an async function.';
  switch (node.type) {
    case 'Identifier':
      return nameFault(node, source);
    case 'MemberExpression':
      return memberFault(node, source);
    case 'CallExpression':
    case 'NewExpression':
      return callFault(node, source);
    case 'Literal':
      if ('bigint' in node) return 'Espruino has no BigInt.';
      return 'regex' in node ? patternFault(node.regex.pattern, node.regex.flags) : undefined;
    case 'Property':
      return node.kind !== 'init' && !node.computed && node.key.type === 'Literal'
        ? 'Espruino needs a plain name for a getter or setter.'
        : undefined;
    case 'VariableDeclarator':
      return node.id.type === 'ObjectPattern' && node.init ? unpackingFault(node.id, node.init, source) : undefined;
    case 'ForOfStatement':
      return node.await ? '"for await" is not supported. Use "await" inside a plain loop.' : undefined;
    case 'ImportExpression':
      return 'A board cannot load files with import(). Use an import declaration.';
    case 'MetaProperty':
      return node.meta.name === 'import' ? 'A board has no import.meta.' : undefined;
    case 'VariableDeclaration':
      return node.kind.includes('using') ? '"using" needs Symbol, which Espruino lacks. Use try/finally.' : undefined;
    case 'ClassDeclaration':
    case 'ClassExpression': {
      const base = node.superClass && globalName(node.superClass, source);
      return base && sealedClasses.has(base) ? `A class cannot extend ${base} on Espruino.` : undefined;
    }
    default:
      return undefined;
  }
}

/** The name of the global that a node stands for, as `Name` or as `globalThis.Name`. */
export function globalName(node: Node, source: Source): string | undefined {
  if (node.type === 'Identifier') return source.isGlobal(node) ? node.name : undefined;
  if (node.type !== 'MemberExpression') return undefined;
  return /^global(This)?$/.test(globalName(node.object, source) ?? '') ? propertyName(node) : undefined;
}

/** Testing for a feature, or supplying it, is not a use of it. */
export function isProbedOrAssigned(node: Node, source: Source): boolean {
  const parent = source.parentOf(node);
  if (parent?.type === 'UnaryExpression') return parent.operator === 'typeof';
  return parent?.type === 'AssignmentExpression' && parent.left === node;
}

function nameFault(node: Identifier, source: Source): string | undefined {
  if (/[^\0-\x7f]/.test(node.name)) return `Espruino allows only ASCII in names, which "${node.name}" is not.`;
  if (node.name.length > maxNameLength) return `Espruino allows at most ${maxNameLength} characters in a name.`;
  if (!source.isGlobal(node) || isProbedOrAssigned(node, source)) return undefined;
  if (node.name === 'eval') return 'eval cannot see variables that the build has renamed. Use global.eval.';
  return missingGlobals.has(node.name) ? `Espruino has no ${node.name}.` : undefined;
}

function memberFault(node: MemberExpression, source: Source): string | undefined {
  const member = propertyName(node);
  if (member === 'exports' && globalName(node.object, source) === 'module')
    return 'CommonJS is not supported. Use export.';
  if (!member || isProbedOrAssigned(node, source)) return undefined;
  if (member === 'length' && node.object.type === 'Identifier' && node.object.name === 'arguments') {
    return hasParameters(node, source)
      ? 'On Espruino, arguments.length counts declared parameters that were not passed. Use a rest parameter.'
      : undefined;
  }
  const owner = globalName(node.object, source) ?? '';
  const path = `${owner}.${member}`;
  if (globalName(node, source) && missingGlobals.has(member)) return `Espruino has no ${member}.`;
  const isMissing = staticMembers.get(owner)?.has(member) === false;
  return isMissing && !suppliedValues.has(path) && !suppliedFunctions.has(path)
    ? `Espruino has no ${path}.`
    : undefined;
}

/** The build supplies a missing member only where it is written out, as in `Math.trunc`. */
function unpackingFault({ properties }: ObjectPattern, value: Node, source: Source): string | undefined {
  const owner = globalName(value, source) ?? '';
  const names = properties.flatMap((item) =>
    item.type === 'Property' && !item.computed && item.key.type === 'Identifier' ? [item.key.name] : [],
  );
  const missing = names.find((name) => staticMembers.get(owner)?.has(name) === false);
  return missing && `Espruino has no ${owner}.${missing} to unpack.`;
}

function hasParameters(node: Node, source: Source): boolean {
  if (node.type === 'FunctionDeclaration' || node.type === 'FunctionExpression') return node.params.length > 0;
  const parent = source.parentOf(node);
  return parent !== undefined && hasParameters(parent, source);
}

function callFault({ callee, arguments: values }: CallExpression | NewExpression, source: Source): string | undefined {
  const [first, second] = values.map((value) => (value.type === 'Literal' ? value.value : undefined));
  const name = globalName(callee, source);
  if (name === 'RegExp' && typeof first === 'string') return patternFault(first, String(second ?? ''));
  if (name === 'require' && typeof first === 'string') return requireFault(first);
  if (callee.type !== 'MemberExpression') return undefined;
  const method = propertyName(callee) ?? '';
  if (method === 'create' && globalName(callee.object, source) === 'Object' && values.length > 1) {
    return 'On Espruino, Object.create takes no property descriptors. Use Object.defineProperties.';
  }
  if (method === 'split' && values.length === 2 && typeof second === 'number') {
    return 'Espruino ignores the limit of split. Use slice on the result.';
  }
  if (/^replace(All)?$/.test(method) && typeof second === 'string' && /\$[$&`']/.test(second)) {
    return 'Espruino knows only $1 to $9 in a replacement. Use a function.';
  }
  return undefined;
}

function requireFault(name: string): string | undefined {
  if (name.startsWith('node:')) return `"${name}" is a Node module, which a board does not have.`;
  if (/^(\.{0,2}\/|tickwork(\/|$))/.test(name)) return `require loads only Espruino's own modules. Import "${name}".`;
  return undefined;
}

function patternFault(pattern: string, flags: string): string | undefined {
  const fault = regexFault(pattern, flags);
  return fault && `Espruino's regular expressions do not support ${fault}.`;
}
