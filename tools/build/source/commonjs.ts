// Espruino's modules look like Node's, and Rollup's plug-in bundles them once the differences are spelled out.
import type { Node, SimpleCallExpression } from 'estree';
import type MagicString from 'magic-string';
import { globalUses, propertyName, walk } from '../ast.ts';
import type { PlacedFinding } from './findings.ts';
import type { Source } from './load.ts';
import { globalName, isAssigned, replaceName, textOf } from './names.ts';

/** A call of `require` that names its module. */
export interface Requirement {
  name: string;
  argument: Node;
}

export function findRequirements(source: Source): Requirement[] {
  return globalUses(source.scopes)
    .filter(({ name }) => name === 'require')
    .flatMap((use) => {
      const call = source.parentOf(use) as SimpleCallExpression;
      const name = call.callee === use ? textOf(call.arguments[0]) : undefined;
      return name === undefined ? [] : [{ name, argument: call.arguments[0] }];
    });
}

/** The modules that a file makes for itself, with `Modules.addCached`. */
export function findCachedModules(source: Source): string[] {
  const names: string[] = [];
  walk(source.program, (node) => {
    if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return;
    const isAdding = globalName(node.callee.object, source) === 'Modules' && propertyName(node.callee) === 'addCached';
    const name = isAdding ? textOf(node.arguments[0]) : undefined;
    if (name !== undefined) names.push(name);
  });
  return names;
}

/** On Espruino `exports` and `module.exports` are one variable, so an assignment to either replaces both. */
export function joinExports(source: Source, edits: MagicString): void {
  const uses = globalUses(source.scopes).filter(({ name }) => name === 'exports');
  if (![...uses, ...usesOfModuleExports(source)].some((node) => isAssigned(node, source.parentOf(node)))) return;
  for (const use of uses) replaceName(use, 'module.exports', source, edits);
}

/** For a file that is not loaded as CommonJS. */
export function findStrayExports(source: Source): PlacedFinding[] {
  const reason = 'This file is not loaded as CommonJS, so it has no module.exports. Use export.';
  return usesOfModuleExports(source).map((node) => ({
    kind: 'missing',
    reason,
    needs: 'module',
    place: source.placeOf(node),
  }));
}

function usesOfModuleExports(source: Source): Node[] {
  const uses: Node[] = [];
  walk(source.program, (node) => {
    if (node.type !== 'MemberExpression' || propertyName(node) !== 'exports') return;
    if (globalName(node.object, source) === 'module') uses.push(node);
  });
  return uses;
}
