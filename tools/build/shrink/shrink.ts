// Makes Tickwork's own code small. An application never comes here: terser's compressor deletes loops and blocks that
// it takes to have no effect.
import type { Expression, Node, Program } from 'estree';
import { minify_sync as minify, type CompressOptions, type MinifyOptions } from 'terser';
import { statement } from '../ast.ts';
import { foldPowers } from '../passes/powers.ts';
import { inlineFunctions } from './inline.ts';
import { pruneSources } from './prune.ts';

/** Each round takes in one more level of calls. Further rounds save a block or two, and double the time of a build. */
const maxRounds = 3;

const compressOptions: CompressOptions = {
  ecma: 5,
  passes: 2,
  keep_fargs: false,
  // These would put a function's text where it is lexed, or made again, at every call of its user.
  inline: false,
  reduce_funcs: false,
  // Keeps Espruino's own directives, such as "ram".
  directives: false,
  // Comparing with undefined fails on a name that Espruino has not seen, and typeof does not.
  typeofs: false,
  // One object is cheaper than a variable for each of its fields.
  hoist_props: false,
  negate_iife: false,
  // This would move a `break` into its loop's condition. See `settle` in firmware/kernel/engine/queue.ts.
  loops: false,
};

/** Statements are kept apart until the end, since the inliner works on whole ones. */
const apart: CompressOptions = { sequences: false, join_vars: false, passes: 1 };

/** Terser allows no `return` in a program, so the result is passed to a global of this name meanwhile. */
const RETURN_MARK = '$tickworkReturn';

/** Works by turns with terser and with an inliner that knows what costs time on Espruino. The program returns `result`. */
export function shrink(original: Program, result: Node | undefined, namesInUse: Set<unknown>): Program {
  if (result) original.body.push(statement`${RETURN_MARK}(${result});`);
  let program = compress(original, apart);
  for (let round = 0; round < maxRounds; round++) {
    const changes = [foldPowers(program), pruneSources(program, namesInUse), inlineFunctions(program)];
    if (!changes.includes(true)) break;
    program = compress(program, apart);
  }
  program = compress(program, {});
  if (result) restoreReturn(program);
  return program;
}

function compress(program: Program, overrides: CompressOptions): Program {
  const options = {
    ecma: 5,
    toplevel: true,
    parse: { spidermonkey: true },
    compress: { ...compressOptions, ...overrides },
    mangle: false,
    format: { spidermonkey: true, code: false },
  };
  return (minify(program as unknown as string, options as MinifyOptions) as { ast: Program }).ast;
}

function restoreReturn({ body }: Program): void {
  const { expression: last } = body.pop() as { expression: Expression };
  const steps = last.type === 'SequenceExpression' ? last.expressions : [last];
  const mark = steps.pop()!;
  if (mark.type !== 'CallExpression') throw new Error(`Terser has moved the call of ${RETURN_MARK}.`);
  body.push(...steps.map((step) => statement`${step};`), statement`return ${mark.arguments[0]};`);
}
