// Works out, in an application, those uses of Tickwork that are plain numbers: `ms(23)`, `K_FOREVER`, `hz(50)`.
import type { Identifier, Node, Program } from 'estree';
import { expression, globalUses, rewrite, scopesOf, topVariables } from './ast.ts';
import { changingVariables } from './link/boundary.ts';
import { spellNumber } from './passes/numbers.ts';

/** The value of each parameter of the function that is being worked out. */
type Values = Map<string, number>;

const operations: Record<string, (left: number, right: number) => number> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
};

/** `exported` gives the library's variable for each name that the application imports. */
export function foldConstants(application: Program, library: Program, exported: Map<string, string>): void {
  const definitions = definitionsIn(library);
  const imported = new Set<Node>(globalUses(scopesOf(application)).filter(({ name }) => exported.has(name)));
  const folded = new Map<Node, number>();
  const inLibrary = (node: Node): Node | undefined =>
    imported.has(node) ? definitions.get(exported.get((node as Identifier).name)!) : undefined;
  const valueOf = (node: Node): number => {
    if (node.type !== 'CallExpression') return evaluate(inLibrary(node), new Map(), definitions);
    const values = node.arguments.map((value) => folded.get(value) ?? evaluate(value, new Map(), new Map()));
    return call(inLibrary(node.callee), values, definitions);
  };
  rewrite(application, (node) => {
    const value = valueOf(node);
    if (!Number.isFinite(value) || Object.is(value, -0)) return undefined;
    const size = Math.abs(value);
    const result = { ...expression`${value < 0 ? '-' : ''}${spellNumber(size, String(size), false)}`, loc: node.loc };
    folded.set(result, value);
    return result;
  });
}

/** What each of the library's top-level names stands for, if that never changes. */
function definitionsIn(library: Program): Map<string, Node> {
  const changing = changingVariables(library);
  const fixed = topVariables(scopesOf(library)).filter(({ name, defs }) => defs.length === 1 && !changing.has(name));
  return new Map(fixed.map(({ name, defs: [{ type, node }] }) => [name, type === 'Variable' ? node.init : node]));
}

/** The value of plain arithmetic, or NaN for anything else. */
function evaluate(node: Node | null | undefined, values: Values, definitions: Map<string, Node>): number {
  const valueOf = (child: Node): number => evaluate(child, values, definitions);
  switch (node?.type) {
    case 'Literal':
      return typeof node.value === 'number' ? node.value : NaN;
    case 'Identifier':
      return values.get(node.name) ?? evaluate(definitions.get(node.name), new Map(), definitions);
    case 'UnaryExpression':
      return node.operator === '-' ? -valueOf(node.argument) : NaN;
    case 'BinaryExpression':
      return operations[node.operator]?.(valueOf(node.left), valueOf(node.right)) ?? NaN;
    case 'CallExpression':
      if (node.callee.type !== 'Identifier' || values.has(node.callee.name)) return NaN;
      return call(definitions.get(node.callee.name), node.arguments.map(valueOf), definitions);
    default:
      return NaN;
  }
}

function call(callee: Node | undefined, values: number[], definitions: Map<string, Node>): number {
  if (callee?.type === 'Identifier') return call(definitions.get(callee.name), values, definitions);
  if (callee?.type !== 'FunctionDeclaration' && callee?.type !== 'FunctionExpression') return NaN;
  const [only, ...others] = callee.body.body;
  if (only?.type !== 'ReturnStatement' || others.length > 0 || values.some(Number.isNaN)) return NaN;
  const bound = new Map(
    callee.params.map((parameter, index) => [(parameter as Identifier).name, values[index] ?? NaN]),
  );
  return evaluate(only.argument, bound, definitions);
}
