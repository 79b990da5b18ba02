import type { Program } from 'estree';
import { parse, rewrite } from './ast.ts';
import { compress } from './minify.ts';
import { inlineFunctions } from './passes/inline.ts';
import { foldPowers } from './passes/powers.ts';
import { pruneSources } from './passes/prune.ts';

/** Each round takes in one more level of calls. Few programs have a chain of single uses this long. */
const maxRounds = 10;

/** Makes ES5 code small, by turns with terser and with an inliner that knows what costs time on Espruino. */
export async function optimise(code: string): Promise<string> {
  // Statements are kept apart until the end, since the inliner works on whole ones.
  const apart = { sequences: false, join_vars: false, passes: 1 };
  let result = await compress(withoutUseStrict(parse(code)), apart);
  for (let round = 0; round < maxRounds; round++) {
    const program = parse(result);
    if (!foldPowers(program) && !pruneSources(program) && !inlineFunctions(program)) break;
    result = await compress(program, apart);
  }
  return compress(result);
}

/** Espruino has no strict mode, and would evaluate the string at every call. */
function withoutUseStrict(program: Program): Program {
  rewrite(program, (node) => ('directive' in node && node.directive === 'use strict' ? { type: 'EmptyStatement' } : undefined));
  return program;
}
