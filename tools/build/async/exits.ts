import type { Node, Statement } from 'estree';
import { block, isFunction, isLoop, mapChildren } from '../ast.ts';
import type { Step } from './steps.ts';
import { goTo, type Context, type Exit } from './writer.ts';

/** Puts the code that `replace` gives in the place of each `break`, `continue` and `return` that leaves `root`. */
export function replaceExits(root: Statement, replace: (exit: Exit) => Statement[]): Statement {
  const visit = (node: Node, around: Node[]): Node => {
    if (isExit(node) && !around.some((outer) => isTarget(outer, node))) return block(replace(node));
    if (!isFunction(node)) mapChildren(node, (child) => visit(child, [node, ...around]));
    return node;
  };
  return visit(root, []) as Statement;
}

export function hasExits(root: Statement): boolean {
  let count = 0;
  replaceExits(structuredClone(root), () => (count++, []));
  return count > 0;
}

function isExit(node: Node): node is Exit {
  return /^(Break|Continue|Return)Statement$/.test(node.type);
}

function isTarget(node: Node, exit: Exit): boolean {
  if (exit.type === 'ReturnStatement') return false;
  if (exit.label) return node.type === 'LabeledStatement' && node.label.name === exit.label.name;
  return isLoop(node) || (node.type === 'SwitchStatement' && exit.type === 'BreakStatement');
}

/** Where the exits of a loop, a switch or a labelled statement lead. */
interface Targets {
  /** With `undefined` among them if it takes the exits that have no label. */
  labels: (string | undefined)[];
  BreakStatement: Step;
  ContinueStatement?: Step;
}

export function withTargets(outer: Context, targets: Targets): Context {
  const leave: Context['leave'] = (exit, from) => {
    const step = exit.type !== 'ReturnStatement' && targets.labels.includes(exit.label?.name) && targets[exit.type];
    return step ? goTo(step, from) : outer.leave(exit, from);
  };
  return { ...outer, leave };
}
