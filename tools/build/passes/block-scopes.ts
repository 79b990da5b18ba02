// Lowers `let`, `const` and functions in blocks to `var`. SWC does this by making a function of a loop's body, and then
// loses labels and `var`s. Here the loop stays as it is, and each closure in it is handed that turn's variables.
import type { Scope, Variable } from 'eslint-scope';
import type {
  Expression,
  ForInStatement,
  ForStatement,
  FunctionDeclaration,
  Identifier,
  Node,
  Program,
  Statement,
  VariableDeclaration,
} from 'estree';
import {
  ancestorsOf,
  block,
  contains,
  encloses,
  endOf,
  expression,
  freshName,
  identifier,
  isCallee,
  isFunction,
  isLoop,
  mentionsOf,
  parentsIn,
  rewrite,
  scopesOf,
  startOf,
  statement,
  walk,
} from '../ast.ts';
import { BuildError } from '../errors.ts';
import { placeOf } from '../maps.ts';

type ParentOf = (node: Node) => Node | undefined;

export function lowerBlockScopes(program: Program): void {
  declareFunctionsFirst(program);
  const { scopes } = scopesOf(program);
  const parents = parentsIn(program);
  const parentOf: ParentOf = (node) => parents.get(node);
  const variables = scopes.flatMap((scope) => (/^(block|for|switch|catch)$/.test(scope.type) ? scope.variables : []));
  renameClashes(variables);
  const captured = variables.filter(
    (variable) => isInLoop(variable.scope.block, parentOf) && closuresOver(variable, parentOf).length > 0,
  );
  const boxed = captured.filter((variable) => !isSettledWhenCaptured(variable, parentOf));
  const replacements = new Map<Node, (node: Node) => Node>();
  const handed = new Map<Node, Set<string>>();
  for (const variable of captured) {
    for (const closure of closuresOver(variable, parentOf))
      handed.set(closure, (handed.get(closure) ?? new Set()).add(variable.name));
  }
  for (const [closure, names] of handed) replacements.set(closure, (node) => handOver(node, [...names]));
  walk(program, (node) => {
    if (node.type === 'VariableDeclaration') turnIntoVar(node, parentOf);
  });
  for (const variable of boxed) box(variable, replacements, parentOf);
  rewrite(program, (node) => replacements.get(node)?.(node));
}

/** A function that is declared in a block is a `let` at the start of that block. */
function declareFunctionsFirst(program: Program): void {
  const isDeclaration = (item: Statement): item is FunctionDeclaration => item.type === 'FunctionDeclaration';
  const asLets = (list: Statement[]): Statement[] =>
    list
      .filter(isDeclaration)
      .map((item) => statement`let ${item.id.name} = ${{ ...item, type: 'FunctionExpression', id: null }};`);
  rewrite(program, (node, parent) => {
    if (node.type === 'BlockStatement' && !isFunction(parent!)) {
      node.body = [...asLets(node.body), ...node.body.filter((item) => !isDeclaration(item))];
    }
    if (node.type !== 'SwitchStatement') return undefined;
    const lets = asLets(node.cases.flatMap(({ consequent }) => consequent));
    for (const clause of node.cases) clause.consequent = clause.consequent.filter((item) => !isDeclaration(item));
    return lets.length > 0 ? block([...lets, node]) : undefined;
  });
}

/** Each keeps its name, for `eval` and for the reader, unless its function has another use for that. */
function renameClashes(variables: Variable[]): void {
  const taken = new Map<Scope, Set<string>>();
  for (const variable of variables) {
    const owner = variable.scope.variableScope;
    if (!taken.has(owner))
      taken.set(owner, new Set([...owner.set.keys(), ...owner.through.map((use) => use.identifier.name)]));
    const names = taken.get(owner)!;
    const original = variable.name;
    // A `var` of the same name inside a catch block means the parameter, and has to stay with it.
    if (variable.scope.type === 'catch' && owner.set.has(original)) continue;
    if (names.has(original)) variable.name = original.slice(0, 30) + freshName();
    names.add(variable.name);
    for (const mention of mentionsOf(variable)) mention.name = variable.name;
  }
}

/** Whether a node is a loop or is inside one, within its own function. */
function isInLoop(node: Node, parentOf: ParentOf): boolean {
  const nearest = [node, ...ancestorsOf(node, parentOf)].find((outer) => isLoop(outer) || isFunction(outer));
  return nearest !== undefined && isLoop(nearest);
}

/** The outermost functions that use a variable inside its scope. An accessor is represented by its object. */
function closuresOver(variable: Variable, parentOf: ParentOf): Node[] {
  return variable.references.flatMap((use) => {
    const inside = ancestorsOf(use.identifier as Node, parentOf).filter((outer) =>
      encloses(variable.scope.block, outer),
    );
    const closure = inside.findLast(isFunction);
    const parent = closure && parentOf(closure);
    if (!closure) return [];
    return [parent?.type === 'Property' && (parent.kind !== 'init' || parent.method) ? parentOf(parent)! : closure];
  });
}

/** Whether a variable has its last value for this turn by the time that any closure over it is made. */
function isSettledWhenCaptured(variable: Variable, parentOf: ParentOf): boolean {
  const home = variable.scope.block;
  const closures = closuresOver(variable, parentOf);
  const isUpdate = (node: Node): boolean =>
    home.type === 'ForStatement' && Boolean(home.update && encloses(home.update, node));
  const writes = variable.references.filter((use) => use.isWrite() && !use.init).map((use) => use.identifier as Node);
  const declaredAt = variable.scope.type === 'catch' ? startOf(home) : endOf(variable.defs[0].node);
  return writes.every(isUpdate) && closures.every((closure) => startOf(closure) > declaredAt && !isUpdate(closure));
}

function handOver(closure: Node, names: string[]): Node {
  const needsItsPlace = (node: Node): boolean =>
    node.type === 'AwaitExpression' || (node.type === 'Identifier' && node.name === 'arguments');
  if (contains(closure, needsItsPlace)) {
    const reason =
      'An object whose getter or setter uses a variable of a loop cannot also use "await" or "arguments". Put that value in a variable.';
    throw new BuildError(reason, placeOf(closure));
  }
  const maker = expression`(function (${names.join()}) { return ${closure}; })`;
  return isFunction(closure) ? expression`${maker}(${names.join()})` : expression`${maker}.call(this, ${names.join()})`;
}

function turnIntoVar(node: VariableDeclaration, parentOf: ParentOf): void {
  const parent = parentOf(node)!;
  const isLoopKey = parent.type === 'ForInStatement' && parent.left === node;
  // Each turn of a loop starts with a new variable.
  if (node.kind === 'let' && !isLoopKey && isInLoop(node, parentOf)) {
    for (const declarator of node.declarations) declarator.init ??= expression`void 0`;
  }
  node.kind = 'var';
}

/** Keeps a variable's value in an object that is new at each turn, so that closures can share changes to it. */
function box(variable: Variable, replacements: Map<Node, (node: Node) => Node>, parentOf: ParentOf): void {
  const { name } = variable;
  const home = variable.scope.block;
  const declared = variable.identifiers[0];
  for (const use of mentionsOf(variable).filter((mention) => mention !== declared)) {
    const value = { ...expression`${name}.v`, loc: use.loc };
    replacements.set(use, () => (isCallee(use, parentOf(use)) ? expression`(0, ${value})` : value));
  }
  if (home.type === 'CatchClause') return void home.body.body.unshift(statement`${name} = { v: ${name} };`);
  if (home.type === 'ForInStatement') return boxKey(home, declared);
  const declarator = parentOf(declared) as VariableDeclaration['declarations'][number];
  // The declaration fills the box, and gives the same box back to the variable.
  const fill = expression`${name}.v = ${declarator.init!}`;
  declarator.init = home.type === 'ForStatement' ? boxCounter(home, name, fill) : expression`(${fill}, ${name})`;
  if (home.type === 'BlockStatement') home.body.unshift(statement`${name} = {};`);
  if (home.type === 'SwitchStatement') home.discriminant = expression`(${name} = {}, ${home.discriminant})`;
}

function boxKey(loop: ForInStatement, declared: Identifier): void {
  const key = freshName();
  loop.body = block([statement`var ${declared.name} = { v: ${key} };`, loop.body]);
  declared.name = key;
}

/** A `for` copies its variables after its first part, and before each update. */
function boxCounter(loop: ForStatement, name: string, fill: Expression): Expression {
  const copy = (): Expression => expression`${name} = { v: ${name}.v }`;
  const { declarations } = loop.init as VariableDeclaration;
  declarations.push({ type: 'VariableDeclarator', id: identifier(name), init: expression`({ v: ${name}.v })` });
  loop.update = loop.update ? expression`(${copy()}, ${loop.update})` : copy();
  return expression`(${name} = {}, ${fill}, ${name})`;
}
