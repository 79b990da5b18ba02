// Gives declarations the reach that they have on Espruino: a script's top-level names are globals, and a function
// that is declared in a block can be called after it.
import type { Scope, Variable } from 'eslint-scope';
import type { ClassDeclaration, FunctionDeclaration, Node, VariableDeclaration } from 'estree';
import type MagicString from 'magic-string';
import { encloses, endOf, globalUses, mentionsOf, propertyName, startOf, topVariables, walk } from '../ast.ts';
import type { Source } from './load.ts';
import { globalName } from './names.ts';
import { strictName } from './sloppy.ts';

/** Turns a script's declarations into assignments to globals. */
export function globaliseScript(source: Source, edits: MagicString): void {
  const inBlocks = blockFunctions(source).filter(({ scope }) => scope.variableScope.type === 'module');
  const globals = [...topVariables(source.scopes), ...inBlocks];
  globalise(globals, source, edits);
  widenBlockFunctions(source, edits, globals);
  allowRedeclaring(source, edits, 'function');
}

/** For a script whose names stay its own, such as a driver. */
export function keepScriptPrivate(source: Source, edits: MagicString): void {
  widenBlockFunctions(source, edits, []);
  allowRedeclaring(source, edits, 'function', 'module');
  // A module may not declare a function twice.
  for (const variable of topVariables(source.scopes).filter(({ defs }) => defs.length > 1)) {
    for (const node of functionsOf(variable)) assignFunction(node, 'var ', source, edits);
  }
}

/** A module's names are private, but for those that Espruino itself looks up: `onInit`, and any in a string callback. */
export function publishNamedInText(source: Source, edits: MagicString): void {
  const wanted = new Set(['onInit', ...wordsOfStringCallbacks(source)]);
  const variables = topVariables(source.scopes).filter(({ name }) => wanted.has(name));
  const isShared = (variable: Variable): boolean =>
    mentionsOf(variable).some((node) => isInImportOrExport(node, source));
  globalise(
    variables.filter((variable) => !isShared(variable)),
    source,
    edits,
  );
  for (const { name } of variables.filter(isShared)) edits.append(`\n;globalThis.${name} = ${name};`);
}

function isInImportOrExport(node: Node, source: Source): boolean {
  const parent = source.parentOf(node)!;
  const declaration = parent.type === 'VariableDeclarator' && parent.id === node ? source.parentOf(parent)! : parent;
  return [parent, source.parentOf(declaration)].some((outer) => /^(Import|Export)/.test(outer?.type ?? ''));
}

function wordsOfStringCallbacks(source: Source): string[] {
  const words: string[] = [];
  walk(source.program, (node) => {
    if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return;
    const name = globalName(node.callee, source) ?? '';
    const isListener = node.callee.type === 'MemberExpression' && propertyName(node.callee) === 'on';
    const index = /^set(Timeout|Interval|Watch)$/.test(name) ? 0 : isListener || name === 'Function' ? -1 : undefined;
    const callback = index === undefined ? undefined : node.arguments.at(index);
    if (!callback || !/^(Literal|TemplateLiteral|BinaryExpression)$/.test(callback.type)) return;
    walk(callback, (part) => {
      const text = part.type === 'TemplateElement' ? part.value.raw : part.type === 'Literal' ? String(part.value) : '';
      words.push(...(text.match(/(?<![.\w$])[\w$]+/g) ?? []));
    });
  });
  return words;
}

function globalise(variables: Variable[], source: Source, edits: MagicString): void {
  const declarations = new Set<VariableDeclaration>();
  for (const variable of variables) {
    for (const node of functionsOf(variable)) assignFunction(node, '', source, edits);
    for (const definition of variable.defs) {
      if (definition.type === 'Variable') declarations.add(definition.parent);
      if (definition.type === 'ClassName') assignClass(definition.node as ClassDeclaration, edits);
    }
  }
  for (const declaration of declarations) dropKeyword(declaration, source, edits);
  // One declaration may hold more variables than were asked for.
  const all = new Set([...variables, ...[...declarations].flatMap((node) => source.scopes.getDeclaredVariables(node))]);
  const names = JSON.stringify([...new Set([...all].map(({ name }) => name))].join());
  // A global that does not exist cannot be read, and a built-in cannot be assigned to. Each keeps its value meanwhile.
  if (all.size > 0)
    edits.prepend(`${names}.split(",").forEach(function (name) { globalThis[name] = globalThis[name]; });`);
}

function dropKeyword(node: VariableDeclaration, source: Source, edits: MagicString): void {
  const parent = source.parentOf(node)!;
  const isLoopVariable = 'left' in parent && parent.left === node;
  // A statement that began with a bracket would be a block, or would continue the line before.
  const needsBrackets = !isLoopVariable && node.declarations[0].id.type !== 'Identifier';
  edits.update(startOf(node), startOf(node) + node.kind.length, needsBrackets ? 'void (' : ' ');
  for (const declarator of node.declarations) {
    if (!declarator.init && node.kind === 'let') edits.appendLeft(endOf(declarator), ' = void 0');
  }
  if (needsBrackets) edits.appendLeft(endOf(node.declarations.at(-1)!), ')');
  const isStatement = !isLoopVariable && !('init' in parent && parent.init === node);
  if (isStatement && source.code[endOf(node) - 1] !== ';') edits.appendLeft(endOf(node), ';');
}

function assignClass(node: ClassDeclaration, edits: MagicString): void {
  edits.prependRight(startOf(node), `${strictName(node.id)} = `).appendLeft(endOf(node), ';');
}

function functionsOf({ defs }: Variable): FunctionDeclaration[] {
  return defs.filter(({ type }) => type === 'FunctionName').map(({ node }) => node as FunctionDeclaration);
}

/** Makes `name = function () {};` of a declaration, at the start of its block. */
function assignFunction(node: FunctionDeclaration, keyword: string, source: Source, edits: MagicString): void {
  const parent = source.parentOf(node)!;
  const list: Node[] | undefined =
    parent.type === 'SwitchCase'
      ? parent.consequent
      : parent.type === 'Program' || parent.type === 'BlockStatement'
        ? parent.body
        : undefined;
  edits.update(startOf(node.id), endOf(node.id), ' ');
  edits.prependRight(startOf(node), `${list ? '' : '{'}${keyword}${strictName(node.id)} = `);
  edits.appendLeft(endOf(node), list ? ';' : ';}');
  const firstToRun = list?.find((item) => item.type !== 'FunctionDeclaration' && !('directive' in item));
  if (!firstToRun || startOf(firstToRun) > startOf(node)) return;
  // What is left behind ends the statement before, which may have no semicolon.
  edits.appendLeft(startOf(node), ';').move(startOf(node), endOf(node), startOf(firstToRun));
}

/** The functions that sloppy code declares in blocks, but for those whose name is taken further out. */
function blockFunctions(source: Source): Variable[] {
  return source.scopes.scopes
    .filter((scope) => scope !== scope.variableScope && !isStrict(scope))
    .flatMap(({ variables }) => variables)
    .filter((variable) => variable.defs[0]?.node.type === 'FunctionDeclaration' && !isNameTaken(variable));
}

function isStrict({ type, block, upper }: Scope): boolean {
  const body = block.type === 'Program' ? block : type === 'function' ? (block as FunctionDeclaration).body : undefined;
  const statements: Node[] = Array.isArray(body?.body) ? body.body : [];
  const asksForIt = statements.some((item) => 'directive' in item && item.directive === 'use strict');
  return asksForIt || type === 'class' || (upper !== null && isStrict(upper));
}

function isNameTaken({ name, scope }: Variable): boolean {
  for (let outer = scope.upper!; outer !== scope.variableScope.upper; outer = outer.upper!) {
    const definition = outer.set.get(name)?.defs[0];
    const canShare =
      definition?.type === 'FunctionName' || (definition?.type === 'Variable' && definition.parent.kind === 'var');
    if (definition && !canShare) return true;
  }
  return false;
}

/** Makes a `var` of each function in a block that is named outside it, or declared twice. */
function widenBlockFunctions(source: Source, edits: MagicString, handled: Variable[]): void {
  const uses = [
    ...globalUses(source.scopes),
    ...source.scopes.scopes.flatMap(({ variables }) => variables.flatMap(mentionsOf)),
  ];
  const others = source.scopes.scopes.flatMap(({ variables }) => variables).filter((other) => !handled.includes(other));
  for (const node of others.flatMap(functionsOf)) {
    if (source.parentOf(node)!.type === 'IfStatement') assignFunction(node, 'var ', source, edits);
  }
  for (const variable of blockFunctions(source).filter((other) => others.includes(other))) {
    const { name, scope } = variable;
    const isOutside = (use: Node): boolean => encloses(scope.variableScope.block, use) && !encloses(scope.block, use);
    if (variable.defs.length === 1 && !uses.some((use) => use.name === name && isOutside(use))) continue;
    const inBlock = functionsOf(variable).filter((node) => source.parentOf(node)!.type !== 'IfStatement');
    for (const node of inBlock) assignFunction(node, 'var ', source, edits);
  }
}

/** Espruino lets a script declare a `let` or a `const` twice. Outside blocks, `var` says the same. */
function allowRedeclaring(source: Source, edits: MagicString, ...scopeTypes: Scope['type'][]): void {
  const definitions = source.scopes.scopes
    .flatMap(({ type, variables }) => (scopeTypes.includes(type) ? variables : []))
    .flatMap(({ defs }) => (defs.length > 1 ? defs : []));
  for (const { type, parent } of definitions) {
    if (type === 'Variable') edits.update(startOf(parent), startOf(parent) + parent.kind.length, 'var');
  }
}
