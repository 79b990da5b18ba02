import type { Scope, Variable } from 'eslint-scope';
import type { Function as FunctionNode, FunctionDeclaration, Node, Program, Statement } from 'estree';
import { encloses, endOf, parentsIn, rewrite, scopesOf, startOf, statement } from '../ast.ts';

/**
 * On Espruino a name exists only once its declaration has run. Each declaration moves, or is repeated, just ahead of
 * the first statement that could reach it. Moving no further keeps the kernel's names first in the scope, where
 * they are found soonest, and spares a function that returns early from making what it does not use.
 */
export function hoist(program: Program): void {
  const { scopes } = scopesOf(program);
  const parents = parentsIn(program);
  for (const scope of scopes) {
    if (scope.type === 'module') hoistIn(scope, program.body as Statement[], parents);
    if (scope.type === 'function')
      hoistIn(scope, ((scope.block as FunctionNode).body as { body: Statement[] }).body, parents);
  }
}

/** Makes one `var` of each run of them. */
export function joinDeclarations(program: Program): void {
  rewrite(program, (node) => {
    if (node.type !== 'Program' && node.type !== 'BlockStatement') return;
    const joined: Statement[] = [];
    for (const item of node.body as Statement[]) {
      const last = joined.at(-1);
      if (item.type === 'VariableDeclaration' && last?.type === 'VariableDeclaration')
        last.declarations.push(...item.declarations);
      else joined.push(item);
    }
    node.body = joined;
  });
}

type Parents = Map<Node, Node | undefined>;

function hoistIn(scope: Scope, body: Statement[], parents: Parents): void {
  const variables = scope.variables.filter(
    ({ defs }) => defs.length > 0 && !defs.some(({ type }) => type === 'Parameter'),
  );
  const uses = new Map(body.map((item) => [item, variables.filter((variable) => isUsedIn(variable, item))]));
  const ordered: Statement[] = [];
  const placed = new Set<Statement>();
  const declared = new Set<Variable>();

  /** Places the functions that `item` can reach, and collects the variables. */
  const reach = (item: Statement, reached: Set<Variable>): void => {
    for (const variable of uses.get(item)!) {
      if (reached.has(variable)) continue;
      reached.add(variable);
      const definition = functionOf(variable, body);
      if (!definition) continue;
      place(definition);
      reach(definition, reached);
    }
  };
  const place = (item: Statement): void => {
    if (!placed.has(item)) ordered.push(item);
    placed.add(item);
  };

  for (const item of body) {
    const reached = new Set<Variable>();
    if (item.type !== 'FunctionDeclaration') reach(item, reached);
    const fresh = [...reached].filter((variable) => !declared.has(variable) && !functionOf(variable, body));
    const early = fresh.filter((variable) => !isDeclaredInTime(variable, item, reached, body, parents));
    if (early.length > 0) ordered.push(statement`var ${early.map(({ name }) => name).join()};`);
    place(item);
    for (const variable of [...fresh, ...variables.filter((other) => declaratorIn(other, item))]) {
      if (early.includes(variable) || isAlwaysDeclaredBy(variable, item, parents)) declared.add(variable);
    }
  }
  body.splice(0, body.length, ...ordered);
}

function isUsedIn(variable: Variable, node: Node): boolean {
  return variable.references.some(({ identifier }) => encloses(node, identifier));
}

function functionOf(variable: Variable, body: Statement[]): FunctionDeclaration | undefined {
  return variable.defs.findLast(({ type, node }) => type === 'FunctionName' && body.includes(node as Statement))
    ?.node as FunctionDeclaration | undefined;
}

function declaratorIn(variable: Variable, item: Statement): Node | undefined {
  return variable.defs.find(({ type, node }) => type === 'Variable' && encloses(item, node))?.node;
}

/** The part of the program that cannot run unless the declaration has. */
function regionOf(declarator: Node, parents: Parents): Node {
  const declaration = parents.get(declarator)!;
  const holder = parents.get(declaration)!;
  const isLoopHead =
    (holder.type === 'ForStatement' || holder.type === 'ForInStatement') && holder.body !== declaration;
  const item = isLoopHead ? holder : declaration;
  const list = parents.get(item)!;
  return ['Program', 'BlockStatement', 'SwitchCase'].includes(list.type) ? list : item;
}

function isAlwaysDeclaredBy(variable: Variable, item: Statement, parents: Parents): boolean {
  const declarator = declaratorIn(variable, item);
  return declarator !== undefined && regionOf(declarator, parents) === parents.get(item);
}

/** Whether `item` itself declares a variable before anything that it runs can use it. */
function isDeclaredInTime(
  variable: Variable,
  item: Statement,
  reached: Set<Variable>,
  body: Statement[],
  parents: Parents,
): boolean {
  const declarator = declaratorIn(variable, item);
  if (!declarator) return false;
  const region = regionOf(declarator, parents);
  const isLater = (node: Node): boolean => startOf(node) >= startOf(declarator) && endOf(node) <= endOf(region);
  const usesHere = (other: Variable): Node[] =>
    other.references.map(({ identifier }) => identifier).filter((node) => encloses(item, node));
  const functions = [...reached].filter((other) => functionOf(other, body));
  const isUsedByFunction = functions.some((other) => isUsedIn(variable, functionOf(other, body)!));
  return usesHere(variable).every(isLater) && (!isUsedByFunction || functions.flatMap(usesHere).every(isLater));
}
