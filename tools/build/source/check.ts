import type { CallExpression, Identifier, MemberExpression, NewExpression, Node } from 'estree';
import { ancestorsOf, isFunction, propertyName, walk } from '../ast.ts';
import { sealedClasses } from './builtins.ts';
import type { Finding, PlacedFinding } from './findings.ts';
import type { Source } from './load.ts';
import { missingBuiltin } from './missing.ts';
import { globalName, textOf } from './names.ts';
import { regexFault } from './regex.ts';

/** Espruino's lexer cuts longer names short. */
const maxNameLength = 63;

/** All that is in a file and that the build cannot make right on Espruino. */
export function checkSource(source: Source): PlacedFinding[] {
  const findings: PlacedFinding[] = [];
  walk(source.program, (node) => {
    const add = (finding: Finding): unknown => findings.push({ ...finding, place: source.placeOf(node) });
    const [impossible, quirk, missing] = [
      impossibility(node, source),
      quirkOf(node, source),
      missingBuiltin(node, source),
    ];
    if (impossible) add({ kind: 'impossible', reason: impossible });
    if (quirk) add({ kind: 'quirk', reason: quirk });
    if (missing) add(missing);
    if (readsFunctionText(node, source))
      add({
        kind: 'doubtful',
        reason: 'The build rewrites functions, so the text of this one is not as you wrote it.',
      });
  });
  return [...findings, ...constantWrites(source).map((node) => constantFinding(node, source))];
}

function impossibility(node: Node, source: Source): string | undefined {
  if (isFunction(node) && node.generator) return 'Generators are not supported. Use an array or an async function.';
  switch (node.type) {
    case 'Identifier':
      return nameFault(node);
    case 'MemberExpression':
      return uploaderFault(node, source);
    case 'Literal':
      return 'bigint' in node ? 'Espruino has no BigInt.' : undefined;
    case 'Property':
      return node.kind !== 'init' && !node.computed && node.key.type === 'Literal'
        ? 'Espruino needs a plain name for a getter or setter.'
        : undefined;
    case 'ForOfStatement':
      return node.await ? '"for await" is not supported. Use "await" inside a plain loop.' : undefined;
    case 'WithStatement':
      return 'Espruino has no "with" statement.';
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

function nameFault({ name }: Identifier): string | undefined {
  if (/[^\0-\x7f]/.test(name)) return `Espruino allows only ASCII in names, which "${name}" is not.`;
  return name.length > maxNameLength ? `Espruino allows at most ${maxNameLength} characters in a name.` : undefined;
}

/** These are not functions on a board: the Web IDE replaces their calls as it uploads. */
function uploaderFault(node: MemberExpression, source: Source): string | undefined {
  const member = propertyName(node) ?? '';
  if (globalName(node.object, source) !== 'E' || !/^(compiledC|asm)$/.test(member)) return undefined;
  return `E.${member} is compiled by the Web IDE, not by a board or by this build. Paste in the E.nativeCall that the IDE makes of it.`;
}

function quirkOf(node: Node, source: Source): string | undefined {
  switch (node.type) {
    case 'Literal':
      return 'regex' in node ? patternFault(node.regex.pattern, node.regex.flags) : undefined;
    case 'CallExpression':
    case 'NewExpression':
      return callFault(node, source);
    case 'MemberExpression':
      return countsArguments(node, source)
        ? 'On Espruino, arguments.length counts declared parameters that were not passed. Use a rest parameter.'
        : undefined;
    case 'ExpressionStatement':
      return 'directive' in node && node.directive === 'compiled'
        ? 'Only the Web IDE compiles a "compiled" function. A board runs it as plain JavaScript.'
        : undefined;
    default:
      return undefined;
  }
}

function readsFunctionText(node: Node, { scopes }: Source): boolean {
  if (node.type !== 'MemberExpression') return false;
  // Espruino keeps a function's text under this key.
  if (textOf(node.property) === '\xffcod') return true;
  if (propertyName(node) !== 'toString') return false;
  const use = scopes.scopes
    .flatMap(({ references }) => references)
    .find(({ identifier }) => identifier === node.object);
  const values = use?.resolved?.defs.map((definition) =>
    definition.type === 'Parameter' ? undefined : (definition.node.init ?? definition.node),
  );
  return [node.object, ...(values ?? [])].some((value) => value && isFunction(value));
}

function countsArguments(node: MemberExpression, source: Source): boolean {
  if (propertyName(node) !== 'length' || node.object.type !== 'Identifier' || node.object.name !== 'arguments')
    return false;
  const owner = ancestorsOf(node, source.parentOf)
    .filter(isFunction)
    .find(({ type }) => type !== 'ArrowFunctionExpression');
  return owner !== undefined && owner.params.length > 0;
}

function callFault({ callee, arguments: values }: CallExpression | NewExpression, source: Source): string | undefined {
  const [first, second] = values.map((value) => (value.type === 'Literal' ? value.value : undefined));
  if (globalName(callee, source) === 'RegExp' && typeof first === 'string')
    return patternFault(first, String(second ?? ''));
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

function patternFault(pattern: string, flags: string): string | undefined {
  const fault = regexFault(pattern, flags);
  return fault && `Espruino's regular expressions do not support ${fault}.`;
}

/** The places that assign to a `const`. */
export function constantWrites({ scopes }: Source): Identifier[] {
  return scopes.scopes
    .flatMap(({ variables }) => variables)
    .filter(({ defs: [definition] }) => definition?.type === 'Variable' && definition.parent.kind === 'const')
    .flatMap(({ references }) => references.filter((use) => use.isWrite() && !use.init))
    .map(({ identifier }) => identifier as Identifier);
}

function constantFinding(node: Identifier, source: Source): PlacedFinding {
  const reason = `"${node.name}" is a const, so this assignment throws a TypeError.`;
  return { kind: 'quirk', reason, place: source.placeOf(node) };
}
