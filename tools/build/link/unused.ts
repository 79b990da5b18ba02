import type { Variable } from 'eslint-scope';
import type { ClassDeclaration, ClassExpression, Node, Program } from 'estree';
import { childrenOf, endOf, globalUses, scopesOfParsed, startOf, topVariables, walk } from '../ast.ts';

/** Whether a program mentions `eval` or `replaceWith`, which let code that the build does not see use any name. */
export function mayEvaluate(program: Program): boolean {
  let found = false;
  walk(program, (node) => {
    const name = node.type === 'Identifier' ? node.name : node.type === 'Literal' && node.value;
    found ||= name === 'eval' || name === 'replaceWith';
  });
  return found;
}

/**
 * The top-level declarations that nothing names and that do nothing as they run. This is all the tree-shaking that an
 * application gets: it never looks into a function, or reasons about what a call does.
 */
export function findUnused(program: Program, code: string, mayGo: (item: Node) => boolean): Node[] {
  const scopes = scopesOfParsed(program);
  const context = { code, globals: new Set<Node>(globalUses(scopes)) };
  const variables = new Map<Node, Variable>();
  for (const variable of topVariables(scopes)) {
    for (const { identifier } of variable.references) variables.set(identifier as Node, variable);
  }
  const unused = new Set<Node>(
    program.body.filter((item) => /Declaration$/.test(item.type) && mayGo(item) && isInert(item, context)),
  );
  const declarations = new Map<Variable, Node[]>();
  for (const item of unused) {
    for (const variable of scopes.getDeclaredVariables(item))
      declarations.set(variable, [...(declarations.get(variable) ?? []), item]);
  }
  const kept = new Set<Node>(program.body.filter((item) => !unused.has(item)));
  for (const item of kept) {
    walk(item, (node) => {
      for (const declaration of declarations.get(variables.get(node)!) ?? []) kept.add(declaration);
    });
  }
  return [...unused].filter((item) => !kept.has(item));
}

interface Context {
  code: string;
  globals: Set<Node>;
}

/** Whether a node can neither change anything nor throw. */
function isInert(node: Node, context: Context): boolean {
  const areInert = (nodes: Node[]): boolean => nodes.every((child) => isInert(child, context));
  switch (node.type) {
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
    case 'Literal':
      return true;
    case 'Identifier':
      return !context.globals.has(node) || /^(undefined|NaN|Infinity)$/.test(node.name);
    case 'VariableDeclaration':
    case 'VariableDeclarator':
    case 'ArrayExpression':
    case 'ObjectExpression':
      return areInert(childrenOf(node));
    case 'Property':
      return !node.computed && isInert(node.value, context);
    case 'TemplateLiteral':
      return node.expressions.length === 0;
    case 'UnaryExpression':
    case 'BinaryExpression':
      return !/^(in|instanceof)$/.test(node.operator) && childrenOf(node).every(({ type }) => type === 'Literal');
    case 'ConditionalExpression':
      return isGuardedGlobal(node.test, node.consequent, context) && isInert(node.alternate, context);
    case 'ClassDeclaration':
    case 'ClassExpression':
      return isInertClass(node, context);
    case 'CallExpression':
    case 'NewExpression':
      // Its author's word for it.
      return (
        /[#@]__PURE__\s*\*\/[\s(]*$/.test(context.code.slice(Math.max(0, startOf(node) - 20), startOf(node))) &&
        areInert(node.arguments)
      );
    default:
      return false;
  }
}

/** As in `typeof window !== 'undefined' ? window : …`, which Rollup's CommonJS helpers have. */
function isGuardedGlobal(test: Node, value: Node, { code }: Context): boolean {
  return (
    value.type === 'Identifier' && code.slice(startOf(test), endOf(test)) === `typeof ${value.name} !== 'undefined'`
  );
}

function isInertClass({ superClass, body }: ClassDeclaration | ClassExpression, context: Context): boolean {
  const runsAtOnce = body.body.some(
    (member) =>
      member.type === 'StaticBlock' || member.computed || (member.type === 'PropertyDefinition' && member.static),
  );
  return !runsAtOnce && (!superClass || isInert(superClass, context));
}
