// Rollup and SWC read only modules, which are strict. What a script may say and a module may not passes through them
// under these names, as do calls of the build's own runtime, which a CommonJS file could not import.
import type { Identifier, Program } from 'estree';
import { expression, rewrite } from '../ast.ts';

/** Before the name of an export of runtime/library.ts. */
export const RUNTIME_MARK = '$tickwork_';
/** Before a name that only strict code reserves, such as `package`. */
export const RESERVED_MARK = '$tickworkWord_';
/** Called in place of `delete name`. */
export const DELETE_MARK = '$tickworkDelete';
/**
 * The first name in a `var` that lists a program's globals while SWC runs. SWC renames a local variable that has the
 * name of an undeclared one, and `eval` would then miss it.
 */
export const GLOBALS_MARK = '$tickworkGlobals';

export function dropListOfGlobals(program: Program): void {
  program.body = program.body.filter(
    (item) => item.type !== 'VariableDeclaration' || (item.declarations[0].id as Identifier).name !== GLOBALS_MARK,
  );
}

/** Turns the marks of sloppy code back into what they stand for. */
export function restoreSloppyCode(program: Program): void {
  rewrite(program, (node) => {
    if (node.type === 'Identifier' && node.name.startsWith(RESERVED_MARK))
      node.name = node.name.slice(RESERVED_MARK.length);
    if (node.type !== 'CallExpression' || node.callee.type !== 'Identifier') return undefined;
    return node.callee.name === DELETE_MARK ? expression`delete ${node.arguments[0]}` : undefined;
  });
}
