import type {
  CatchClause,
  DoWhileStatement,
  Expression,
  ForInStatement,
  ForStatement,
  FunctionExpression,
  Identifier,
  IfStatement,
  LabeledStatement,
  Node,
  Statement,
  SwitchStatement,
  TryStatement,
  WhileStatement,
} from 'estree';
import { block, contains, expression, isFunction, isLoop, statement } from '../ast.ts';
import { BuildError } from '../errors.ts';
import { renameCaught, separateDeclarations } from './declarations.ts';
import { hasExits, replaceExits, withTargets } from './exits.ts';
import { awaits, ExpressionSplitter } from './expressions.ts';
import { caughtError, jump, setTrap, type Step } from './steps.ts';
import { goTo, Writer, type Context, type Exit } from './writer.ts';

type Loop = ForStatement | WhileStatement | DoWhileStatement;

/** Cuts a function's body into steps. Gives what the function must declare, and its first step. */
export function splitBody(
  body: Statement[],
  context: Context,
  assigned: Set<string>,
): { declarations: Statement[]; first: Expression } {
  const { shared, rest } = separateDeclarations([...body, statement`return;`]);
  const writer = new Writer(context, assigned);
  splitStatement(rest, writer, context);
  const { declarations, first } = writer.finish();
  return { declarations: [...shared, ...declarations], first };
}

/** A `try` that is left by a jump is split too, since the code at the jump's target must not run inside it. */
function mustSplit(root: Statement): boolean {
  return awaits(root) || contains(root, (node) => node.type === 'TryStatement' && hasExits(node));
}

function splitStatement(node: Statement, writer: Writer, context: Context, labels: string[] = []): void {
  switch (node.type) {
    case 'BlockStatement':
      return node.body.forEach((item) => splitStatement(item, writer, context));
    case 'ExpressionStatement':
      return awaits(node) ? new ExpressionSplitter(writer, context).discard(node.expression) : writer.write(node);
    case 'BreakStatement':
    case 'ContinueStatement':
      return writer.end(context.leave(node, context), writer.newStep(context));
    case 'ReturnStatement': {
      const argument = node.argument && new ExpressionSplitter(writer, context).split(node.argument);
      return writer.end(context.leave({ ...node, argument }, context), writer.newStep(context));
    }
    case 'ThrowStatement': {
      const argument = new ExpressionSplitter(writer, context).split(node.argument);
      return writer.end([{ ...node, argument }], writer.newStep(context));
    }
  }
  if (!mustSplit(node)) return writer.write(replaceExits(node, (exit) => context.leave(exit, context)));
  switch (node.type) {
    case 'IfStatement':
      return splitIf(node, writer, context);
    case 'LabeledStatement':
      return splitLabelled(node, writer, context, labels);
    case 'ForStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
      return splitLoop(node, writer, context, labels);
    case 'ForInStatement':
      return splitForIn(node, writer, context, labels);
    case 'SwitchStatement':
      return splitSwitch(node, writer, context);
    case 'TryStatement':
      return splitTry(node, writer, context);
    default:
      throw new BuildError(`The build cannot lower an await inside a ${node.type}.`);
  }
}

function splitIf(node: IfStatement, writer: Writer, context: Context): void {
  const test = new ExpressionSplitter(writer, context).split(node.test);
  if (!mustSplit({ ...node, test })) return splitStatement({ ...node, test }, writer, context);
  const [otherwise, after] = [writer.newStep(context), writer.newStep(context)];
  writer.write(statement`if (!${test}) ${goTo(otherwise, context)}`);
  splitStatement(node.consequent, writer, context);
  writer.end(goTo(after, context), otherwise);
  if (node.alternate) splitStatement(node.alternate, writer, context);
  writer.enter(after, context);
}

function splitLabelled({ label, body }: LabeledStatement, writer: Writer, context: Context, outer: string[]): void {
  const labels = [...outer, label.name];
  if (isLoop(body) || body.type === 'LabeledStatement') return splitStatement(body, writer, context, labels);
  const after = writer.newStep(context);
  splitStatement(body, writer, withTargets(context, { labels, BreakStatement: after }));
  writer.enter(after, context);
}

function splitLoop(loop: Loop, writer: Writer, outer: Context, labels: string[]): void {
  const context = { ...outer, loops: outer.loops + 1 };
  const [head, tail, after] = [writer.newStep(context), writer.newStep(context), writer.newStep(outer)];
  const writeTest = (): void => {
    if (!loop.test || (loop.test.type === 'Literal' && loop.test.value)) return;
    const test = new ExpressionSplitter(writer, context).split(loop.test);
    writer.write(statement`if (!${test}) ${goTo(after, context)}`);
  };
  const targets = { labels: [...labels, undefined], BreakStatement: after, ContinueStatement: tail };

  if (loop.type === 'ForStatement' && loop.init) new ExpressionSplitter(writer, outer).discard(loop.init as Expression);
  writer.enter(head, outer);
  if (loop.type !== 'DoWhileStatement') writeTest();
  splitStatement(loop.body, writer, withTargets(context, targets));
  writer.enter(tail, context);
  if (loop.type === 'DoWhileStatement') writeTest();
  if (loop.type === 'ForStatement' && loop.update) new ExpressionSplitter(writer, context).discard(loop.update);
  writer.end(goTo(head, context), after);
}

/** The keys are listed first. One that is deleted before its turn is passed over, as in a plain loop. */
function splitForIn({ left, right, body }: ForInStatement, writer: Writer, context: Context, labels: string[]): void {
  const [object, keys, key] = [writer.newVariable(), writer.newVariable(), writer.newVariable()];
  new ExpressionSplitter(writer, context).discard(expression`${object} = ${right}`);
  writer.write(statement`${keys} = []; for (${key} in ${object}) ${keys}.push(${key});`);
  const loop = statement`while (${keys}.length) {
    ${key} = ${keys}.shift();
    if (typeof ${object} === 'object' && !(${key} in ${object})) continue;
    ${left} = ${key};
    ${body}
  }`;
  splitLoop(loop as Loop, writer, context, labels);
}

function splitSwitch({ discriminant, cases }: SwitchStatement, writer: Writer, context: Context): void {
  const value = new ExpressionSplitter(writer, context).save(discriminant);
  const starts = cases.map(() => writer.newStep(context));
  const after = writer.newStep(context);
  cases.forEach(({ test }, index) => {
    const label = test && new ExpressionSplitter(writer, context).split(test);
    if (label) writer.write(statement`if (${structuredClone(value)} === ${label}) ${goTo(starts[index], context)}`);
  });
  writer.end(goTo(starts[cases.findIndex(({ test }) => !test)] ?? after, context), writer.newStep(context));
  const inside = withTargets(context, { labels: [undefined], BreakStatement: after });
  cases.forEach(({ consequent }, index) => {
    writer.enter(starts[index], context);
    splitStatement(block(consequent), writer, inside);
  });
  writer.enter(after, context);
}

function splitTry(node: TryStatement, writer: Writer, context: Context): void {
  if (node.finalizer) {
    return splitFinally(node.handler ? { ...node, finalizer: null } : node.block, node.finalizer, writer, context);
  }
  const after = writer.newStep(context);
  splitGuarded(node.block, after, writer, context);
  splitCatch(node.handler!, after, writer, context);
}

/** Writes code that goes on to `after`, and leaves the writer in the step that catches what it throws. */
function splitGuarded(body: Statement, after: Step, writer: Writer, outer: Context): void {
  const trap = writer.newStep(outer);
  const context = { ...outer, trap };
  writer.enter(writer.newStep(context), outer);
  splitStatement(body, writer, context);
  writer.end(goTo(after, context), trap);
  writer.write(setTrap(outer.trap));
}

function splitCatch({ param, body }: CatchClause, after: Step, writer: Writer, context: Context): void {
  if (param && contains(body, isFunction)) {
    // A closure may keep the exception, so each one needs a variable of its own.
    const inner = new Writer(context, writer.assigned);
    splitStatement(body, inner, context);
    inner.write(...goTo(after, context));
    return writer.end([enterScope(param, inner.finish())], after);
  }
  if (param) {
    const name = writer.newVariable();
    renameCaught(body, (param as Identifier).name, name);
    writer.assigned.add(name);
    writer.write(statement`${name} = ${caughtError()};`);
  }
  splitStatement(body, writer, context);
  writer.enter(after, context);
}

/** Each way out of the guarded code notes its number and runs the finalizer, which then takes that way. */
function splitFinally(guarded: Statement, finalizer: Statement, writer: Writer, context: Context): void {
  const [way, value] = [writer.newVariable(), writer.newVariable()];
  const [normal, start] = [writer.newStep(context), writer.newStep(context)];
  const exits: Statement[] = [statement`throw ${value};`];
  const leave = (exit: Exit, from: Context): Statement[] => {
    const result = exit.type === 'ReturnStatement' && exit.argument;
    const number = exits.push(result ? statement`return ${value};` : exit);
    return [
      ...(result ? [statement`${value} = ${result};`] : []),
      statement`${way} = ${number};`,
      ...goTo(start, from),
    ];
  };
  splitGuarded(guarded, normal, writer, { ...context, leave });
  writer.end([statement`${value} = ${caughtError()};`, statement`${way} = 1;`, ...goTo(start, context)], normal);
  writer.write(statement`${way} = 0;`);
  writer.enter(start, context);
  splitStatement(finalizer, writer, context);
  exits.forEach((exit, index) => splitStatement(statement`if (${way} === ${index + 1}) ${exit};`, writer, context));
}

/** Goes on with steps that are made in a scope of their own, where `name` holds what was caught. */
function enterScope(name: Node, { declarations, first }: ReturnType<Writer['finish']>): Statement {
  const body = block([...declarations, statement`return ${first};`]);
  const callee = { type: 'FunctionExpression', id: null, params: [name], body } as FunctionExpression;
  return jump(expression`${callee}(${caughtError()})`);
}
