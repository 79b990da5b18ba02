import type { CallExpression, ForOfStatement, MemberExpression, NewExpression, Node } from 'estree';
import type MagicString from 'magic-string';
import { childrenOf, endOf, freshName, propertyName, startOf } from '../ast.ts';
import { BuildError } from '../errors.ts';
import { isLibraryFile, runtimeFile } from '../paths.ts';
import { errorClasses, suppliedFunctions, suppliedMethods, suppliedValues } from './builtins.ts';
import { globalName, isProbedOrAssigned } from './check.ts';
import type { Source } from './load.ts';
import { isNamespace } from './methods.ts';

interface Context {
  source: Source;
  edits: MagicString;
  /** The exports of runtime/library.ts that the file has come to need. */
  needed: Set<string>;
  readsNames: boolean;
}

/** Points a file's uses of missing built-ins at the build's own. Every line keeps its number. */
export function supplyBuiltins(source: Source, edits: MagicString): void {
  const context: Context = { source, edits, needed: new Set(), readsNames: false };
  visit(source.program, context);
  for (const name of context.needed) {
    edits.append(`\nimport { ${name} as $tickwork_${name} } from ${JSON.stringify(runtimeFile('library'))};`);
  }
  if (context.readsNames) edits.append(`\nimport ${JSON.stringify(runtimeFile('error-names'))};`);
}

/** Children first, so that text added round a node goes outside the text added round its children. */
function visit(node: Node, context: Context): void {
  for (const child of childrenOf(node)) visit(child, context);
  const { source, edits } = context;
  if (node.type === 'MemberExpression') supplyMember(node, context);
  if (node.type === 'CallExpression') supplyMethod(node, context);
  if (node.type === 'NewExpression') supplyPromise(node, context);
  if (node.type === 'ForOfStatement') indexLoop(node, context);
  if (node.type === 'Identifier' && globalName(node, source) === 'RangeError') {
    const parent = source.parentOf(node);
    const key = parent?.type === 'Property' && parent.shorthand ? 'RangeError: ' : '';
    edits.update(startOf(node), endOf(node), `${key}(${need('rangeErrorClass', context)}())`);
  }
  if (
    node.type === 'BinaryExpression' &&
    node.operator === 'instanceof' &&
    globalName(node.right, source) === 'Error'
  ) {
    edits.prependRight(startOf(node), `${need('isError', context)}(`);
    const operator = source.code.lastIndexOf('instanceof', startOf(node.right));
    edits.update(operator, endOf(node), `)${lineBreaks(source.code.slice(operator, endOf(node)))}`);
  }
}

function need(name: string, context: Context): string {
  context.needed.add(name);
  return `$tickwork_${name}`;
}

function lineBreaks(text: string): string {
  return text.replace(/[^\n]/g, '');
}

function replace(start: number, end: number, text: string, { source, edits }: Context): void {
  edits.update(start, end, text + lineBreaks(source.code.slice(start, end)));
}

function supplyMember(node: MemberExpression, context: Context): void {
  const { source } = context;
  const member = propertyName(node);
  if (member === 'length') return supplyLength(node, context);
  if (member === 'name' && !isLibraryFile(source.file) && mayBeError(node.object)) context.readsNames = true;
  const parent = source.parentOf(node);
  if (parent?.type === 'AssignmentExpression' && isProbedOrAssigned(node, source)) return;
  const owner = globalName(node.object, source);
  const value = suppliedValues.get(`${owner}.${member}`);
  const helper = suppliedFunctions.get(`${owner}.${member}`);
  if (value) replace(startOf(node), endOf(node), `(${value})`, context);
  if (helper) replace(startOf(node), endOf(node), need(helper, context), context);
}

/** The kernel's executors all keep their arguments, so it is spared the helper. */
function supplyPromise(node: NewExpression, context: Context): void {
  const { source } = context;
  if (node.arguments.length === 0 || globalName(node.callee, source) !== 'Promise' || isLibraryFile(source.file))
    return;
  const opening = source.code.indexOf('(', endOf(node.callee));
  replace(startOf(node), opening, need('newPromise', context), context);
}

/** Naming the built-in errors costs RAM, so it is left out where `.name` is plainly something else's. */
function mayBeError(node: Node): boolean {
  if (node.type === 'NewExpression') return node.callee.type === 'Identifier' && errorClasses.has(node.callee.name);
  return node.type !== 'ThisExpression';
}

/** `x.length = n` becomes `resizable(x).length = n`, which serves `-=` and `--` too. */
function supplyLength(node: MemberExpression, context: Context): void {
  const parent = context.source.parentOf(node);
  const isWritten =
    parent?.type === 'UpdateExpression' || (parent?.type === 'AssignmentExpression' && parent.left === node);
  if (!isWritten || node.object.type === 'ThisExpression' || node.object.type === 'Super') return;
  context.edits.prependRight(startOf(node), `${need('resizable', context)}(`);
  context.edits.appendLeft(context.source.code.lastIndexOf('.', startOf(node.property)), ')');
}

/** `x.sort(f)` becomes `stableSort(x)(f)`, which leaves the arguments as they are. */
function supplyMethod(call: CallExpression, context: Context): void {
  const { source, edits } = context;
  const { callee } = call;
  if (callee.type !== 'MemberExpression' || callee.object.type === 'Super' || isNamespace(callee.object, source))
    return;
  const method = propertyName(callee) ?? '';
  const helper = suppliedMethods.get(method);
  if (!helper) return;
  if (isOptional(callee.object)) {
    throw new BuildError(
      `The build cannot supply ${method}() after "?.". Use a variable.`,
      source.placeOf(callee.property),
    );
  }
  const dot = source.code.lastIndexOf(callee.optional ? '?.' : '.', startOf(callee.property));
  const isCallOptional = call.type === 'CallExpression' && call.optional;
  edits.prependRight(startOf(callee), `${need(helper, context)}(`);
  replace(dot, endOf(callee), callee.optional && !isCallOptional ? ')?.' : ')', context);
}

function isOptional(node: Node): boolean {
  if (node.type === 'MemberExpression') return node.optional || isOptional(node.object);
  return node.type === 'CallExpression' && (node.optional || isOptional(node.callee));
}

/** With no Symbol and no generators, all that can be iterated has a length and indexes. */
function indexLoop(loop: ForOfStatement, context: Context): void {
  const { source, edits } = context;
  const [list, index] = [freshName(), freshName()];
  const isDeclared = loop.left.type === 'VariableDeclaration';
  const binding = `${edits.slice(startOf(loop.left), endOf(loop.left)).replaceAll('\n', ' ')} = ${list}[${index}]`;
  const keywordEnd = source.code.indexOf('of', endOf(loop.left)) + 'of'.length;
  const head = `let ${index} = 0, ${list} =${lineBreaks(source.code.slice(startOf(loop.left), keywordEnd))}`;
  edits.overwrite(startOf(loop.left), keywordEnd, head);
  edits.appendLeft(source.code.lastIndexOf(')', startOf(loop.body) - 1), `; ${index} < ${list}.length; ${index}++`);
  edits.prependRight(startOf(loop.body), `{ ${isDeclared ? binding : `(${binding})`}; `);
  edits.appendLeft(endOf(loop.body), ' }');
}
