// Splitting makes a step at every branch and join. Each one that stays costs a closure for every call of the
// function, and each jump costs a turn of the runtime's loop, so most are merged away here.
import type { Expression, FunctionExpression, Node, Statement } from 'estree';
import { block, contains, isFunction, mapChildren, sizeOf, walk } from '../ast.ts';
import { identifier, jumpTarget, nextName, received, type Step } from './steps.ts';

/** How many nodes the copies of one step may have in all. A step that stays is about half of this in bytes. */
const maxCopiedNodes = 80;
/** A longer step is kept out of a loop that it does not belong to, where every turn would have to skip it. */
const maxSkippedNodes = 30;
/** Each level is one more scope to search, and is read once more before it runs. */
const maxNesting = 3;

/** Turns steps into functions. The first step of the list is the first to run. */
export function arrangeSteps(all: Step[]): { functions: Statement[]; first: Expression } {
  let steps = mergeSteps(bypassEmptySteps(all));
  copySmallSteps(steps);
  steps = mergeSteps(steps);
  steps.forEach(dropSelfReferences);
  steps.forEach(dropLastReturn);

  const uses = countUses(steps);
  const nested = new Set<Step>();
  const toFunction = (step: Step, depth: number): FunctionExpression => {
    // A step that one place needs once is made there. It then takes no RAM before, and forms no cycle with the scope.
    const nest = (node: Node): Node => {
      const inner = steps.find(({ name }) => isName(node, name) && uses.get(name) === 1);
      if (inner && nested.add(inner)) return toFunction(inner, depth + 1);
      if (!isFunction(node)) mapChildren(node, nest);
      return node;
    };
    const params = mentions(step.body, received) ? [identifier(received)] : [];
    const body = step.loops === 0 && depth < maxNesting ? (step.body.map(nest) as Statement[]) : step.body;
    return { type: 'FunctionExpression', id: null, params, body: { type: 'BlockStatement', body } };
  };

  const isFirstNamed = uses.get(steps[0].name)! > 1;
  const first = isFirstNamed ? identifier(steps[0].name) : toFunction(steps[0], 1);
  const functions: Statement[] = [];
  for (const step of steps.slice(isFirstNamed ? 0 : 1)) {
    if (!nested.has(step))
      functions.push({ ...toFunction(step, 1), type: 'FunctionDeclaration', id: identifier(step.name) });
  }
  return { functions, first };
}

function isName(node: Node, name: string): boolean {
  return node.type === 'Identifier' && node.name === name;
}

function mentions(body: Statement[], name: string): boolean {
  return contains(block(body), (node) => isName(node, name));
}

/** The steps that the first one leads to, each after one that names it. */
function reachable(first: Step, steps: Step[]): Step[] {
  const byName = new Map(steps.map((step) => [step.name, step]));
  const found = new Set([first]);
  for (const step of found) {
    walk(block(step.body), (node) => {
      if (node.type === 'Identifier' && byName.has(node.name)) found.add(byName.get(node.name)!);
    });
  }
  return [...found];
}

/** How often each step is named. Being the first counts as once. */
function countUses(steps: Step[]): Map<string, number> {
  const uses = new Map(steps.map(({ name }, index) => [name, index === 0 ? 1 : 0]));
  walk(block(steps.flatMap(({ body }) => body)), (node) => {
    if (node.type === 'Identifier' && uses.has(node.name)) uses.set(node.name, uses.get(node.name)! + 1);
  });
  return uses;
}

/** Whatever names a step that only jumps names that jump's target instead. */
function bypassEmptySteps(steps: Step[]): Step[] {
  const byName = new Map(steps.map((step) => [step.name, step]));
  const resolve = (step: Step, seen: Step[] = []): Step => {
    const target = step.body.length === 1 ? byName.get(jumpTarget(step.body[0]) ?? '') : undefined;
    return target && !seen.includes(step) ? resolve(target, [...seen, step]) : step;
  };
  const finals = new Map(steps.map((step) => [step.name, resolve(step)]));
  walk(block(steps.flatMap(({ body }) => body)), (node) => {
    if (node.type === 'Identifier') node.name = finals.get(node.name)?.name ?? node.name;
  });
  return reachable(finals.get(steps[0].name)!, steps);
}

/** Offers each jump to `replace`, but for those inside a loop, a switch or a label, where other code may not stand. */
function replaceJumps(body: Statement[], replace: (target: string) => Statement[] | undefined): Statement[] {
  const inBranch = (branch: Statement): Statement => block(replaceJumps([branch], replace));
  return body.flatMap((item) => {
    if (item.type === 'BlockStatement') return replaceJumps(item.body, replace);
    if (item.type === 'IfStatement') {
      return { ...item, consequent: inBranch(item.consequent), alternate: item.alternate && inBranch(item.alternate) };
    }
    return replace(jumpTarget(item) ?? '') ?? item;
  });
}

/** Puts each step that only one jump leads to in the place of that jump. */
function mergeSteps(steps: Step[]): Step[] {
  const uses = countUses(steps);
  // Later steps first, so that a step has its full size when it is judged.
  for (const holder of steps.toReversed()) {
    holder.body = replaceJumps(holder.body, (target) => {
      const step = steps.find(({ name }) => name === target && uses.get(name) === 1);
      return step && (step.loops >= holder.loops || sizeOf(block(step.body)) <= maxSkippedNodes)
        ? step.body
        : undefined;
    });
  }
  return reachable(steps[0], steps);
}

/** Puts a copy of a small step, such as the head of a loop, in the place of each jump to it. */
function copySmallSteps(steps: Step[]): void {
  const uses = countUses(steps);
  const small = steps.filter(({ name, body }) => sizeOf(block(body)) * uses.get(name)! <= maxCopiedNodes);
  const bodies = new Map(small.map(({ name, body }) => [name, body]));
  for (const holder of steps) {
    holder.body = replaceJumps(holder.body, (name) =>
      name === holder.name ? undefined : structuredClone(bodies.get(name)),
    );
  }
  steps.splice(0, steps.length, ...reachable(steps[0], steps));
}

/** While a step runs, it is the next one already. */
function dropSelfReferences(step: Step): void {
  const drop = (node: Node): Node => {
    if (node.type === 'ExpressionStatement' && nextName(node.expression) === step.name)
      return { type: 'EmptyStatement' };
    if (!isFunction(node)) mapChildren(node, drop);
    return node;
  };
  step.body = step.body.map(drop) as Statement[];
}

function dropLastReturn({ body }: Step): void {
  const last = body.at(-1);
  if (last?.type === 'ReturnStatement' && !last.argument) body.pop();
}
