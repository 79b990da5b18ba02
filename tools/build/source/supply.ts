import type {
  CallExpression,
  ClassBody,
  ForOfStatement,
  MemberExpression,
  NewExpression,
  Node,
  TemplateLiteral,
} from 'estree';
import type MagicString from 'magic-string';
import { childrenOf, endOf, freshName, propertyName, startOf } from '../ast.ts';
import { BuildError } from '../errors.ts';
import { isLibraryFile } from '../paths.ts';
import { errorClasses, suppliedFunctions, suppliedMethods, suppliedValues } from './builtins.ts';
import type { Source } from './load.ts';
import { RUNTIME_MARK } from './marks.ts';
import { globalName, isAssigned, isNamespace, replaceName } from './names.ts';

interface Context {
  source: Source;
  edits: MagicString;
  /** The exports of runtime/library.ts that the file has come to need. */
  needed: Set<string>;
}

/** Points a file's uses of missing built-ins at the build's own, and returns the names of those. */
export function supplyBuiltins(source: Source, edits: MagicString): string[] {
  const context: Context = { source, edits, needed: new Set() };
  visit(source.program, context);
  if (context.needed.has('nameErrors')) edits.prepend(`${need('nameErrors', context)}();`);
  return [...context.needed];
}

/** Children first, so that text added round a node goes outside the text added round its children. */
function visit(node: Node, context: Context): void {
  for (const child of childrenOf(node)) visit(child, context);
  const { source, edits } = context;
  if (node.type === 'MemberExpression') supplyMember(node, context);
  if (node.type === 'CallExpression') supplyMethod(node, context);
  if (node.type === 'NewExpression') supplyPromise(node, context);
  if (node.type === 'ForOfStatement') indexLoop(node, context);
  if (node.type === 'TemplateLiteral') convertToText(node, context);
  if (node.type === 'ClassBody') supplyNumberedMethods(node, context);
  if (
    node.type === 'Identifier' &&
    globalName(node, source) === 'RangeError' &&
    !isAssigned(node, source.parentOf(node))
  ) {
    const call = `${need('rangeErrorClass', context)}()`;
    replaceName(node, source.parentOf(node)?.type === 'NewExpression' ? `(${call})` : call, source, edits);
  }
  if (
    node.type === 'BinaryExpression' &&
    node.operator === 'instanceof' &&
    globalName(node.right, source) === 'Error'
  ) {
    edits.prependRight(startOf(node), `${need('isError', context)}(`);
    const operator = source.code.lastIndexOf('instanceof', startOf(node.right));
    edits.update(operator, endOf(node), ')');
  }
}

function need(name: string, context: Context): string {
  context.needed.add(name);
  return RUNTIME_MARK + name;
}

function supplyMember(node: MemberExpression, context: Context): void {
  const { source } = context;
  const member = propertyName(node);
  if (member === 'length') return supplyLength(node, context);
  if (member === 'name' && !isLibraryFile(source.file) && mayBeError(node.object)) need('nameErrors', context);
  if (isAssigned(node, source.parentOf(node))) return;
  const owner = globalName(node.object, source);
  const value = suppliedValues.get(`${owner}.${member}`);
  const helper = suppliedFunctions.get(`${owner}.${member}`);
  if (value) context.edits.update(startOf(node), endOf(node), value.startsWith('-') ? `(${value})` : `${value} `);
  if (helper) context.edits.update(startOf(node), endOf(node), need(helper, context));
}

/** The kernel's executors all keep their arguments, so it is spared the helper. */
function supplyPromise(node: NewExpression, context: Context): void {
  const { source } = context;
  if (node.arguments.length === 0 || globalName(node.callee, source) !== 'Promise' || isLibraryFile(source.file))
    return;
  const opening = source.code.indexOf('(', endOf(node.callee));
  context.edits.update(startOf(node), opening, need('newPromise', context));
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
  context.edits.update(dot, endOf(callee), callee.optional && !isCallOptional ? ')?.' : ')');
}

function isOptional(node: Node): boolean {
  if (node.type === 'MemberExpression') return node.optional || isOptional(node.object);
  return node.type === 'CallExpression' && (node.optional || isOptional(node.callee));
}

/** With no Symbol and no generators, all that can be iterated has a length and indexes. */
function indexLoop(loop: ForOfStatement, context: Context): void {
  const { source, edits } = context;
  const [list, index] = [freshName(), freshName()];
  const binding = `${edits.slice(startOf(loop.left), endOf(loop.left))} = ${list}[${index}]`;
  const isDeclared = /^(var|let|const)\b/.test(binding);
  const keywordEnd = source.code.indexOf('of', endOf(loop.left)) + 'of'.length;
  const head = `let ${index} = 0, ${list} = `;
  edits.overwrite(startOf(loop.left), keywordEnd, head);
  edits.appendLeft(source.code.lastIndexOf(')', startOf(loop.body) - 1), `; ${index} < ${list}.length; ${index}++`);
  edits.prependRight(startOf(loop.body), `{ ${isDeclared ? binding : `(${binding})`}; `);
  edits.appendLeft(endOf(loop.body), ' }');
}

/** A template is lowered to `+`, which would ask an object for its `valueOf`. Tickwork's own hold no objects. */
function convertToText(node: TemplateLiteral, context: Context): void {
  const { source, edits } = context;
  const parent = source.parentOf(node);
  if (isLibraryFile(source.file) || (parent?.type === 'TaggedTemplateExpression' && parent.quasi === node)) return;
  const convert = source.scopes.scopes.some(({ set }) => set.has('String')) ? 'globalThis.String' : 'String';
  for (const part of node.expressions) {
    if (/^(Literal|TemplateLiteral|(Binary|Unary|Update)Expression)$/.test(part.type)) continue;
    edits.prependRight(startOf(part), `${convert}((`).appendLeft(endOf(part), '))');
  }
}

/** Espruino finds no inherited member whose key is a whole number, so each instance takes such members as its own. */
function supplyNumberedMethods(node: ClassBody, context: Context): void {
  const mayBeNumbered = node.body.some(
    (member) =>
      member.type === 'MethodDefinition' &&
      !member.static &&
      (member.key.type === 'Literal' ? /^-?\d+$/.test(String(member.key.value)) : member.computed),
  );
  if (mayBeNumbered)
    context.edits.appendLeft(startOf(node) + 1, `#${freshName()} = ${need('adoptNumbered', context)}(this);`);
}
