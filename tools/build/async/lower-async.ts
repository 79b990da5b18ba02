import type { BlockStatement, Function as FunctionNode, ImportDeclaration, Program } from 'estree';
import { freshName, isFunction, statement, walk } from '../ast.ts';
import { runtimeFile } from '../paths.ts';
import { findAssigned } from './assigned.ts';
import { splitBody } from './statements.ts';
import { identifier, setNext } from './steps.ts';
import type { Context } from './writer.ts';

const outermost: Context = {
  trap: undefined,
  loops: 0,
  leave: (exit) => [setNext(undefined), exit],
};

/**
 * Rewrites the async functions of a module that is otherwise ES5, and imports the runtime if there are any.
 * steps.ts shows what they become.
 */
export function lowerAsync(program: Program): void {
  const assigned = findAssigned(program);
  const beginCall = freshName();
  let needsRuntime = false;
  walk(program, (node) => {
    if (!isFunction(node) || !node.async) return;
    lowerFunction(node, beginCall, assigned);
    needsRuntime = true;
  });
  if (needsRuntime) program.body.unshift(importRuntime(beginCall));
}

function lowerFunction(node: FunctionNode, beginCall: string, assigned: Set<string>): void {
  const body = node.body as BlockStatement;
  const { declarations, first } = splitBody(body.body, outermost, assigned);
  const call = freshName();
  node.async = false;
  body.body = [
    ...declarations,
    statement`var ${call} = ${beginCall}(${first});`,
    statement`return ${call}.run(), ${call}.end;`,
  ];
}

function importRuntime(name: string): ImportDeclaration {
  return {
    type: 'ImportDeclaration',
    specifiers: [{ type: 'ImportSpecifier', imported: identifier('beginCall'), local: identifier(name) }],
    source: { type: 'Literal', value: runtimeFile('async') },
    attributes: [],
  };
}
