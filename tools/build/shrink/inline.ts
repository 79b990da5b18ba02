import type { Variable } from 'eslint-scope';
import type {
  Expression,
  FunctionDeclaration,
  FunctionExpression,
  Identifier,
  Node,
  Program,
  SimpleCallExpression,
  Statement,
} from 'estree';
import {
  block,
  childrenOf,
  contains,
  encloses,
  expression,
  flattenBlocks,
  freshName,
  isFunction,
  mapChildren,
  parentsIn,
  rewrite,
  scopesOf,
  sizeOf,
  statement,
} from '../ast.ts';
import { needsOwnFunction } from '../passes/arrows.ts';
import { isTagged } from './shelves.ts';

/** One call of a known function. */
interface Site {
  call: SimpleCallExpression;
  callee: FunctionDeclaration | FunctionExpression;
  isOnlyUse: boolean;
  /** From the call's parent up to the function or program that it is in. */
  path: Node[];
}

/** The variable that each identifier stands for. Globals are left out. */
type Variables = Map<Node, Variable>;

/** Nodes in an expression that may go where it is sometimes skipped: lexing it costs less than a call. */
const smallExpression = 16;
/** Nodes in an expression that is no longer than a call of it. */
const tinyExpression = 3;

/**
 * A function costs five blocks of RAM or more, and a call costs time. But Espruino lexes all that it skips, so a body
 * goes only where it runs whenever its new home does, unless it is small. Returns whether anything changed.
 */
export function inlineFunctions(program: Program): boolean {
  const variables = renameApart(program);
  const replacements = new Map<Node, Node>();
  const moved: Node[] = [];
  for (const site of findSites(program, variables)) {
    const change = substitute(site, variables) ?? splice(site);
    if (!change) continue;
    // Changes that overlap wait for the next round.
    const overlaps = (node: Node): boolean => encloses(node, change[0]) || encloses(change[0], node);
    const isCalleeChanged = [...replacements.keys()].some((node) => encloses(site.callee, node));
    if (isCalleeChanged || [...replacements.keys(), ...moved].some(overlaps)) continue;
    replacements.set(...change);
    moved.push(site.callee);
    if (site.isOnlyUse && site.callee.type === 'FunctionDeclaration') replacements.set(site.callee, block([]));
  }
  rewrite(program, (node) => replacements.get(node));
  flattenBlocks(program);
  return replacements.size > 0;
}

/** Gives every variable a name of its own, so that code can move without capturing another's. */
function renameApart(program: Program): Variables {
  const variables: Variables = new Map();
  for (const variable of scopesOf(program).scopes.flatMap((scope) => scope.variables)) {
    if (variable.defs.length === 0) continue;
    const name = isTagged(variable.name) ? variable.name : freshName();
    for (const identifier of [
      ...variable.identifiers,
      ...variable.references.map((use) => use.identifier as Identifier),
    ]) {
      identifier.name = name;
      variables.set(identifier, variable);
    }
  }
  return variables;
}

function findSites(program: Program, variables: Variables): Site[] {
  const parents = parentsIn(program);
  const pathOf = (node: Node): Node[] => {
    const parent = parents.get(node)!;
    return isFunction(parent) || parent === program ? [parent] : [parent, ...pathOf(parent)];
  };
  return [...parents.keys()].flatMap((call) => {
    if (call.type !== 'CallExpression') return [];
    const variable = variables.get(call.callee);
    const isFixed = variable?.defs.length === 1 && variable.references.every((use) => use.isReadOnly());
    const callee = (isFixed ? variable.defs[0].type === 'FunctionName' && variable.defs[0].node : call.callee) as
      Node | false;
    if (!callee || (callee.type !== 'FunctionDeclaration' && callee !== call.callee) || !isFunction(callee)) return [];
    if (callee.type === 'ArrowFunctionExpression' || encloses(callee, call) || !isMovable(callee)) return [];
    return [{ call, callee, isOnlyUse: !variable || variable.references.length === 1, path: pathOf(call) }];
  });
}

function isMovable({ type, id, body }: Site['callee']): boolean {
  return !(type === 'FunctionExpression' && id) && !contains(body, needsOwnFunction);
}

/** Replaces the call of a function that is one expression by that expression. */
function substitute(site: Site, variables: Variables): [Node, Node] | undefined {
  const { call, callee, isOnlyUse } = site;
  const result = soleExpression(callee.body.body);
  if (!result || contains(result, isFunction) || !call.arguments.every((value) => isSteady(value, result, variables)))
    return undefined;
  const limit = !isOnlyUse ? tinyExpression : alwaysRuns(site) ? Infinity : smallExpression;
  const parameters = callee.params.map((parameter) => variables.get(parameter)!);
  if (sizeOf(result) > limit || parameters.some(({ references }) => references.some((use) => use.isWrite())))
    return undefined;
  const values = new Map(
    callee.params.map((parameter, index) => [(parameter as Identifier).name, call.arguments[index]]),
  );
  const copy = rewrite(structuredClone(result), (node) =>
    node.type === 'Identifier' && values.has(node.name)
      ? structuredClone(values.get(node.name) ?? expression`void 0`)
      : undefined,
  );
  // The comma keeps `f()()` from becoming a method call. Terser drops it wherever it has no such use.
  return [call, expression`(0, ${copy})`];
}

function soleExpression(body: Statement[]): Expression | undefined {
  if (body.length !== 1) return undefined;
  const [only] = body;
  if (only.type === 'ExpressionStatement') return expression`void ${only.expression}`;
  return only.type === 'ReturnStatement' ? (only.argument ?? undefined) : undefined;
}

/** Whether an argument has the same value wherever in `result` it is read. */
function isSteady(value: Node, result: Node, variables: Variables): boolean {
  if (value.type === 'Literal') return !('regex' in value);
  const variable = variables.get(value);
  if (!variable) return false;
  return variable.references.every(
    (use) =>
      !use.isWrite() ||
      (use.from.variableScope === variable.scope.variableScope && !encloses(result, use.identifier as Node)),
  );
}

/** Whether the call is made once each time that its function is, exceptions aside. */
function alwaysRuns({ call, path }: Site): boolean {
  return path.every((parent, index) => {
    const child = index === 0 ? call : path[index - 1];
    if (parent.type === 'BlockStatement' || parent.type === 'Program') {
      const earlier = parent.body.slice(0, parent.body.indexOf(child as Statement));
      return !earlier.some((item) => contains(item, (node) => node.type === 'ReturnStatement'));
    }
    if (parent.type === 'IfStatement' || parent.type === 'ConditionalExpression') return parent.test === child;
    if (parent.type === 'LogicalExpression') return parent.left === child;
    return /(Expression|Declaration|Declarator|ExpressionStatement|ReturnStatement|Property)$/.test(parent.type);
  });
}

/** Replaces a statement that is the only call of a function by that function's statements. */
function splice(site: Site): [Node, Node] | undefined {
  const { call, callee, path } = site;
  const home = path.at(-1)!;
  const holder = path.find(({ type }) => /(Statement|VariableDeclaration)$/.test(type))!;
  const body = [...callee.body.body];
  const ending =
    body.at(-1)?.type === 'ReturnStatement' ? (body.pop() as { argument?: Expression }).argument : undefined;
  if (!site.isOnlyUse || !alwaysRuns(site) || !isFirstEffect(call, holder)) return undefined;
  if (body.some((item) => contains(item, (node) => node.type === 'ReturnStatement'))) return undefined;
  // A closure keeps the whole of its scope alive. The program's scope lives anyway.
  if (
    home.type !== 'Program' &&
    [callee.body, (home as FunctionExpression).body].some((code) => contains(code, isFunction))
  )
    return undefined;
  const names = [
    ...callee.params.map((parameter) => (parameter as Identifier).name),
    ...call.arguments.slice(callee.params.length).map(freshName),
  ];
  const bindings = names.map((name, index) => statement`var ${name} = ${call.arguments[index] ?? 'void 0'};`);
  const rest = replaceIn(holder, call, expression`(0, ${ending ?? 'void 0'})`) as Statement;
  return [holder, block([...bindings, ...body, rest])];
}

/** Whether nothing that a statement does before the call could tell if the call came first. */
function isFirstEffect(call: Node, node: Node): boolean {
  if (node === call) return true;
  switch (node.type) {
    case 'ExpressionStatement':
    case 'ReturnStatement':
    case 'UnaryExpression':
    case 'SequenceExpression':
    case 'IfStatement':
    case 'VariableDeclaration':
      return childrenOf(node)
        .slice(0, 1)
        .some((child) => isFirstEffect(call, child));
    case 'VariableDeclarator':
      return node.init === call;
    case 'AssignmentExpression':
      return node.operator === '=' && node.left.type === 'Identifier' && node.right === call;
    default:
      return false;
  }
}

/** A copy of `root`, which stays as it is in case the change is put off. */
function replaceIn(root: Node, target: Node, replacement: Node): Node {
  if (root === target) return replacement;
  const copy = { ...root };
  mapChildren(copy, (child) => (encloses(child, target) ? replaceIn(child, target, replacement) : child));
  return copy;
}
