import type { Node, Program, Statement, TryStatement } from 'estree';
import { block, contains, freshName, isFunction, mapChildren, rewrite, sizeOf, statement } from '../ast.ts';
import { findTargets, isJump } from './jumps.ts';

const maxRepeatedNodes = 12;

/**
 * Espruino forgets a throw, return or break made in a finally block, and loses the pending exception if anything
 * that the block calls catches one. So the block becomes plain code after a catch-all, and the way out is replayed.
 * The result has labels.
 */
export function removeFinally(program: Program): void {
  rewrite(program, (node) =>
    node.type === 'TryStatement' && node.finalizer ? lowerTry(node, node.finalizer) : undefined,
  );
}

function lowerTry(node: TryStatement, finalizer: Statement): Statement {
  const guarded: Statement = node.handler ? { ...node, finalizer: null } : node.block;
  if (isPlain(finalizer)) return statement`try { ${guarded} } finally { ${finalizer} }`;
  return repeatFinalizer(guarded, finalizer) ?? replayExits(guarded, finalizer);
}

/** The short and quick form, for a small block after code that is left only by a throw or at its end. */
function repeatFinalizer(guarded: Statement, finalizer: Statement): Statement | undefined {
  const body = guarded.type === 'BlockStatement' ? [...guarded.body] : [guarded];
  const last = body.at(-1);
  const [value, error] = [freshName(), freshName()];
  const returns = last?.type === 'ReturnStatement';
  if (returns) body[body.length - 1] = statement`var ${value} = ${last.argument ?? 'void 0'};`;
  const inward = findTargets(guarded);
  const leaves = (node: Node): boolean => node.type === 'ReturnStatement' || (isJump(node) && !inward.has(node));
  if (sizeOf(finalizer) > maxRepeatedNodes || contains(block(body), leaves)) return undefined;
  const attempt = statement`try { ${body} } catch (${error}) { ${structuredClone(finalizer)}; throw ${error}; }`;
  return block([attempt, finalizer, ...(returns ? [statement`return ${value};`] : [])]);
}

function replayExits(guarded: Statement, finalizer: Statement): Statement {
  const [way, value, label, error] = [freshName(), freshName(), freshName(), freshName()];
  const exits: Statement[] = [statement`throw ${value};`];
  const inward = findTargets(guarded);
  const divert = (child: Node): Node => {
    if (child.type === 'ReturnStatement') {
      const number = exits.push(statement`return ${value};`);
      return block([statement`${value} = ${child.argument ?? 'void 0'}, ${way} = ${number};`, breakTo(label)]);
    }
    if (isJump(child) && !inward.has(child)) return block([statement`${way} = ${exits.push(child)};`, breakTo(label)]);
    if (!isFunction(child)) mapChildren(child, divert);
    return child;
  };
  mapChildren(guarded, divert);
  const attempt = statement`try { ${guarded} } catch (${error}) { ${way} = 1; ${value} = ${error}; }`;
  return block([
    statement`var ${way} = 0, ${value};`,
    exits.length > 1 ? statement`${label}: { ${attempt} }` : attempt,
    finalizer,
    ...exits.map((exit, index) => statement`if (${way} === ${index + 1}) ${exit};`),
  ]);
}

/** Whether a block only computes with variables, so that it can neither throw nor leave. */
function isPlain(finalizer: Statement): boolean {
  const plain =
    /^(Identifier|Literal|(Block|Expression|If)Statement|(Assignment|Update|Unary|Sequence|Logical)Expression)$/;
  return !contains(finalizer, (node) => !plain.test(node.type));
}

function breakTo(name: string): Statement {
  return { type: 'BreakStatement', label: { type: 'Identifier', name } };
}
