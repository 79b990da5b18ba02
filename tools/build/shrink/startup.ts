import type { Variable } from 'eslint-scope';
import type { Expression, Identifier, Node, Program, Statement, VariableDeclaration } from 'estree';
import {
  block,
  childrenOf,
  contains,
  encloses,
  expression,
  freshName,
  isFunction,
  isLoop,
  mapChildren,
  parentsIn,
  scopesOf,
  statement,
  topVariables,
} from '../ast.ts';

type Parents = Map<Node, Node | undefined>;

/**
 * Everything in the program's scope stays in RAM, and lengthens every search for a name. So the variables and
 * functions that only start-up uses go, with the code that uses them, into a function that runs once and is freed.
 */
export function isolateStartup(program: Program): void {
  const variables = topVariables(scopesOf(program));
  const parents = parentsIn(program);
  const passing = findPassing(variables, parents);
  const passingNames = new Set<Node>(passing.flatMap(({ identifiers }) => identifiers));
  const isPassing = (id: Node): boolean => passingNames.has(id);
  const body = (program.body as Statement[]).flatMap(splitDeclaration);
  const mentions = passing.flatMap(({ identifiers, references }) => [
    ...identifiers,
    ...references.map((use) => use.identifier as Node),
  ]);
  const first = body.findIndex(
    (item) => item.type !== 'FunctionDeclaration' && mentions.some((node) => encloses(item, node)),
  );
  if (first < 0) return;

  const lasting: Statement[] = [];
  const startup: Statement[] = [];
  const closures: Expression[] = [];
  const parameters: string[] = [];
  const detach = (node: Node, parent?: Node): Node => {
    // A closure made during start-up would keep its scope alive, so it is made outside and passed in.
    if (node.type === 'FunctionExpression' && !isTransient(node, parents) && canLift(node, parents)) {
      closures.push(node);
      parameters.push(freshName());
      return expression`${parameters.at(-1)!}`;
    }
    if (isFunction(node)) return node;
    mapChildren(node, (child) => detach(child, node));
    if (node.type !== 'VariableDeclaration' || node.declarations.every(({ id }) => isPassing(id))) return node;
    for (const { id } of node.declarations)
      (isPassing(id) ? startup : lasting).push(statement`var ${(id as Identifier).name};`);
    return asAssignments(node, parent);
  };
  body.forEach((item, index) => {
    if (item.type === 'FunctionDeclaration') (isPassing(item.id) ? startup : lasting).push(item);
    else if (index < first) lasting.push(item);
    else startup.push(detach(item) as Statement);
  });
  // Through `call`, for the reason that parts.ts gives.
  const call = expression`(function (${parameters.join()}) { ${block(startup)} }).call()`;
  program.body = [...lasting, statement`return ${Object.assign(call, { arguments: [expression`0`, ...closures] })};`];
}

function splitDeclaration(item: Statement): Statement[] {
  if (item.type !== 'VariableDeclaration') return [item];
  return item.declarations.map((declarator) => ({ ...item, declarations: [declarator], range: declarator.range }));
}

/** What is left of a declaration whose variables are declared elsewhere. */
function asAssignments(node: VariableDeclaration, parent?: Node): Node {
  if (parent?.type === 'ForInStatement' && parent.left === node) return node.declarations[0].id;
  const expressions = node.declarations.flatMap(({ id, init }) => (init ? [expression`${id} = ${init}`] : []));
  const all: Expression = expressions.length > 1 ? { type: 'SequenceExpression', expressions } : expressions[0];
  if (parent?.type === 'ForStatement' && parent.init === node) return all ?? expression`0`;
  return all ? statement`${all};` : block([]);
}

/** The variables that no lasting function uses. */
function findPassing(variables: Variable[], parents: Parents): Variable[] {
  let passing = variables.filter((variable) =>
    functionsOf(variable).every((node) => isOnlyCalled(variable, node, parents)),
  );
  for (let count = Infinity; passing.length < count;) {
    count = passing.length;
    const freed = new Set(passing.flatMap(functionsOf));
    passing = passing.filter(({ references }) =>
      references.every(({ identifier }) =>
        ancestorsOf(identifier as Node, parents)
          .filter(isFunction)
          .every((owner) => freed.has(owner) || isTransient(owner, parents)),
      ),
    );
  }
  return passing;
}

function functionsOf({ defs }: Variable): Node[] {
  return defs.filter(({ type }) => type === 'FunctionName').map(({ node }) => node as Node);
}

function isOnlyCalled({ references }: Variable, declaration: Node, parents: Parents): boolean {
  return !makesClosures(declaration) && references.every(({ identifier }) => isCallee(identifier as Node, parents));
}

/** Whether a function is called where it stands, and leaves nothing behind. */
function isTransient(node: Node, parents: Parents): boolean {
  return node.type === 'FunctionExpression' && !node.id && isCallee(node, parents) && !makesClosures(node);
}

function makesClosures(node: Node): boolean {
  return childrenOf(node).some((child) => contains(child, isFunction));
}

function isCallee(node: Node, parents: Parents): boolean {
  const parent = parents.get(node);
  return parent?.type === 'CallExpression' && parent.callee === node;
}

function canLift(node: Node, parents: Parents): boolean {
  const parent = parents.get(node);
  if (parent?.type === 'Property' && parent.kind !== 'init') return false;
  return !ancestorsOf(node, parents).some((outer) => isLoop(outer) || outer.type === 'CatchClause');
}

function ancestorsOf(node: Node, parents: Parents): Node[] {
  const parent = parents.get(node);
  return parent ? [parent, ...ancestorsOf(parent, parents)] : [];
}
