import { type Options, parse as parseWithAcorn } from 'acorn';
import { analyze, type ScopeManager, type Variable } from 'eslint-scope';
import { KEYS } from 'eslint-visitor-keys';
import type {
  Expression,
  Function as FunctionNode,
  Identifier,
  MemberExpression,
  Node,
  Program,
  Statement,
} from 'estree';

export function parse(
  code: string,
  sourceType: 'module' | 'script' = 'script',
  options: Partial<Options> = {},
): Program {
  return parseWithAcorn(code, { ecmaVersion: 'latest', sourceType, ranges: true, ...options }) as unknown as Program;
}

/** The scopes of a tree that is just as it was parsed. Its ranges stay those of the text. */
export function scopesOfParsed(program: Program): ScopeManager {
  // Analysing as a module keeps top-level names apart from the platform's globals.
  return analyze(program, { ecmaVersion: 2022, sourceType: 'module', ignoreEval: true, childVisitorKeys: KEYS });
}

/** The scopes of a tree that passes may have changed. Afterwards its ranges give the order and nesting of its nodes. */
export function scopesOf(program: Program): ScopeManager {
  let count = 0;
  const seen = new Set<Node>();
  const number = (original: Node): Node => {
    // A pass may have put one node in two places.
    const node = seen.has(original) ? structuredClone(original) : original;
    seen.add(node);
    const start = count++;
    mapChildren(node, number);
    node.range = [start, count++];
    return node;
  };
  number(program);
  return scopesOfParsed(program);
}

/** The variables that are declared at the top level. */
export function topVariables(scopes: ScopeManager): Variable[] {
  return scopes.globalScope!.childScopes[0].variables;
}

/** The uses of names that nothing declares. */
export function globalUses(scopes: ScopeManager): Identifier[] {
  return scopes.globalScope!.through.map(({ identifier }) => identifier as Identifier);
}

/** Every identifier that declares or uses a variable. */
export function mentionsOf({ identifiers, references }: Variable): Identifier[] {
  return [...new Set([...identifiers, ...references.map(({ identifier }) => identifier as Identifier)])];
}

export function startOf(node: Node): number {
  return node.range![0];
}

export function endOf(node: Node): number {
  return node.range![1];
}

export function encloses(outer: Node, inner: Node): boolean {
  return startOf(outer) <= startOf(inner) && endOf(inner) <= endOf(outer);
}

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (const key of KEYS[node.type]) {
    const value = (node as unknown as Record<string, Node | (Node | null)[] | null | undefined>)[key];
    if (!Array.isArray(value)) {
      if (value) children.push(value);
    } else for (const item of value) if (item) children.push(item);
  }
  return children;
}

/** Visits parents before children. A visitor that returns false skips the node's children. */
export function walk(node: Node, visit: (node: Node, parent?: Node) => boolean | void, parent?: Node): void {
  if (visit(node, parent) === false) return;
  for (const child of childrenOf(node)) walk(child, visit, node);
}

export function parentsIn(root: Node): Map<Node, Node | undefined> {
  const parents = new Map<Node, Node | undefined>();
  walk(root, (node, parent) => void parents.set(node, parent));
  return parents;
}

export function mapChildren(node: Node, map: (child: Node) => Node): void {
  const fields = node as unknown as Record<string, unknown>;
  for (const key of KEYS[node.type]) {
    const value = fields[key] as Node | (Node | null)[] | null | undefined;
    if (value) fields[key] = Array.isArray(value) ? value.map((item) => item && map(item)) : map(value);
  }
}

/** Visits children before parents, and puts whatever `replace` returns in the node's place. */
export function rewrite(node: Node, replace: (node: Node, parent?: Node) => Node | void, parent?: Node): Node {
  mapChildren(node, (child) => rewrite(child, replace, node));
  return replace(node, parent) ?? node;
}

/** Whether a node matches anywhere in `root`, the bodies of functions aside. */
export function contains(root: Node, matches: (node: Node) => boolean): boolean {
  return matches(root) || (!isFunction(root) && childrenOf(root).some((child) => contains(child, matches)));
}

export function isFunction(node: Node): node is FunctionNode {
  return ['FunctionDeclaration', 'FunctionExpression', 'ArrowFunctionExpression'].includes(node.type);
}

export function sizeOf(node: Node): number {
  return childrenOf(node).reduce((size, child) => size + sizeOf(child), 1);
}

export function isLoop(node: Node): boolean {
  return /^(For|ForIn|ForOf|While|DoWhile)Statement$/.test(node.type);
}

/** Whether evaluating a node can change a variable, getters aside. */
export function hasEffects(root: Node): boolean {
  return contains(root, (node) => /^(Call|New|Assignment|Update)Expression$/.test(node.type));
}

/** The `name` of `object.name`. */
export function propertyName(node: MemberExpression): string | undefined {
  return !node.computed && node.property.type === 'Identifier' ? node.property.name : undefined;
}

/** Whether a node is what its parent calls. */
export function isCallee(node: Node, parent: Node | undefined): boolean {
  return parent?.type === 'CallExpression' && parent.callee === node;
}

export function ancestorsOf(node: Node, parentOf: (node: Node) => Node | undefined): Node[] {
  const ancestors: Node[] = [];
  for (let parent = parentOf(node); parent; parent = parentOf(parent)) ancestors.push(parent);
  return ancestors;
}

/** The expressions whose value nothing reads. */
export function findDiscarded(program: Program): Set<Node> {
  const discarded = new Set<Node>();
  walk(program, (node) => {
    if (node.type === 'ExpressionStatement') discarded.add(node.expression);
    if (node.type === 'ForStatement' && node.update) discarded.add(node.update);
    if (node.type === 'SequenceExpression') node.expressions.slice(0, -1).forEach((item) => discarded.add(item));
    if (!discarded.has(node)) return;
    if (node.type === 'SequenceExpression') discarded.add(node.expressions.at(-1)!);
    if (node.type === 'LogicalExpression') discarded.add(node.right);
    if (node.type === 'ConditionalExpression') discarded.add(node.consequent).add(node.alternate);
    if (node.type === 'ChainExpression') discarded.add(node.expression);
  });
  return discarded;
}

export function awaitsAtTopLevel(code: Node): boolean {
  return contains(code, (node) => node.type === 'AwaitExpression');
}

export function identifier(name: string): Identifier {
  return { type: 'Identifier', name };
}

export function block(body: Statement[]): Statement {
  return { type: 'BlockStatement', body };
}

/** Merges each block that stands in a list into that list. Only for ES5, where a block has no scope. */
export function flattenBlocks(program: Program): void {
  rewrite(program, (node) => {
    if (node.type !== 'Program' && node.type !== 'BlockStatement') return;
    node.body = (node.body as Statement[]).flatMap((item) => (item.type === 'BlockStatement' ? item.body : [item]));
  });
}

type Part = Node | Statement[] | string | number;

/** Builds a statement from source text. Strings and numbers are pasted in; nodes are grafted on. */
export function statement(texts: TemplateStringsArray, ...parts: Part[]): Statement {
  const source = texts.reduce((result, text, index) => {
    const part = parts[index - 1];
    return result + (typeof part === 'object' ? `$part${index - 1}` : part) + text;
  });
  // The function and the loop make `return`, `break` and `continue` legal.
  const loop = (parse(`function f(){for(;;){${source}}}`).body[0] as FunctionNode).body;
  const body = childrenOf(childrenOf(childrenOf(loop)[0])[0]) as Statement[];
  return rewrite(body.length === 1 ? body[0] : block(body), (node) => graft(node, parts)) as Statement;
}

export function expression(texts: TemplateStringsArray, ...parts: Part[]): Expression {
  return childrenOf(statement(texts, ...parts))[0] as Expression;
}

function graft(node: Node, parts: Part[]): Node | undefined {
  if (node.type === 'Identifier' && node.name.startsWith('$part')) {
    const part = parts[Number(node.name.slice('$part'.length))] as Node | Statement[];
    return Array.isArray(part) ? block(part) : part;
  }
  // A statement's placeholder is parsed as an expression, and so comes wrapped.
  const inner = node.type === 'ExpressionStatement' ? (node.expression as Node) : undefined;
  return inner && /(Statement|Declaration)$/.test(inner.type) ? inner : undefined;
}

let namesMade = 0;

/** A variable name that no program uses. The minifier shortens it. */
export function freshName(): string {
  return `$tickwork${namesMade++}`;
}
