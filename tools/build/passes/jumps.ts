import type { BreakStatement, ContinueStatement, Node, Program, Statement } from 'estree';
import { block, freshName, isFunction, isLoop, mapChildren, rewrite, statement } from '../ast.ts';

type Jump = BreakStatement | ContinueStatement;

export function isJump(node: Node): node is Jump {
  return node.type === 'BreakStatement' || node.type === 'ContinueStatement';
}

function isBreakable(node: Node): boolean {
  return isLoop(node) || node.type === 'SwitchStatement';
}

/** The loop, switch or labelled statement that each jump in `root` names. Jumps out of `root` are left out. */
export function findTargets(root: Node): Map<Jump, Node> {
  const targets = new Map<Jump, Node>();
  const visit = (node: Node, outer: Node[]): Node => {
    const target = isJump(node) ? targetOf(node, outer) : undefined;
    if (target) targets.set(node as Jump, target);
    const inner = isFunction(node)
      ? []
      : isBreakable(node) || node.type === 'LabeledStatement'
        ? [node, ...outer]
        : outer;
    mapChildren(node, (child) => visit(child, inner));
    return node;
  };
  visit(root, []);
  return targets;
}

function targetOf({ type, label }: Jump, outer: Node[]): Node | undefined {
  if (!label) return outer.find(type === 'BreakStatement' ? isBreakable : isLoop);
  let target = outer.find((node) => node.type === 'LabeledStatement' && node.label.name === label.name);
  while (target?.type === 'LabeledStatement' && isLabelOfBreakable(target)) target = target.body;
  return target;
}

function isLabelOfBreakable(node: Node): boolean {
  return node.type === 'LabeledStatement' && (isBreakable(node.body) || isLabelOfBreakable(node.body));
}

/** Espruino has no labels. A far jump sets a flag and breaks, and is taken up again after each loop that it leaves. */
export function removeLabels(program: Program): void {
  const targets = findTargets(program);
  for (const jump of targets.keys()) jump.label = null;
  rewrite(program, (node) => (node.type === 'LabeledStatement' && isBreakable(node.body) ? node.body : undefined));
  rewrite(program, (node) => {
    if (node.type === 'LabeledStatement') return relay(node, statement`do { ${node.body} } while (0);`, targets);
    return isBreakable(node) ? relay(node, node as Statement, targets) : undefined;
  });
}

/** Carries the jumps that cross `construct` out of it. `result` is the construct as Espruino will see it. */
function relay(construct: Node, result: Statement, targets: Map<Jump, Node>): Statement {
  const relays: { flag: string; jump: Jump }[] = [];
  rewrite(result, (node) => {
    const target = isJump(node) ? targets.get(node) : undefined;
    if (!isJump(node) || !target) return undefined;
    if (target === construct) return void targets.delete(node);
    let entry = relays.find(({ jump }) => jump.type === node.type && targets.get(jump) === target);
    if (!entry) relays.push((entry = { flag: freshName(), jump: node }));
    return statement`${entry.flag} = 1; break;`;
  });
  if (relays.length === 0) return result;
  return block([
    ...relays.map(({ flag }) => statement`var ${flag} = 0;`),
    result,
    ...relays.map(({ flag, jump }) => statement`if (${flag}) ${jump};`),
  ]);
}
