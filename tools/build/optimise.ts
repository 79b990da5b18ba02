import type { Program } from 'estree';
import { parse, rewrite } from './ast.ts';
import { compress, print } from './minify.ts';
import { resolveConstants } from './passes/constants.ts';
import { inlineFunctions } from './passes/inline.ts';
import { foldPowers } from './passes/powers.ts';
import { pruneSources } from './passes/prune.ts';

/** Each round takes in one more level of calls. Few programs have a chain of single uses this long. */
const maxRounds = 6;

/** Makes ES5 code small, by turns with terser and with an inliner that knows what costs time on Espruino. */
export async function optimise(code: string): Promise<string> {
  // Statements are kept apart until the end, since the inliner works on whole ones.
  const apart = { sequences: false, join_vars: false, passes: 1 };
  let result = await compress(withoutUseStrict(parse(code)), apart);
  for (let round = 0; round < maxRounds; round++) {
    const program = parse(result);
    const changes = [foldPowers, pruneSources, resolveConstants].map((pass) => pass(program));
    // The inliner goes by positions in the text, which new nodes have only once they are printed and parsed.
    const settled = changes.includes(true) ? parse(await print(program)) : program;
    if (!inlineFunctions(settled) && settled === program) break;
    result = await compress(settled, apart);
  }
  return compress(result);
}

/** Espruino has no strict mode, and would evaluate the string at every call. */
function withoutUseStrict(program: Program): Program {
  rewrite(program, (node) =>
    'directive' in node && node.directive === 'use strict' ? { type: 'EmptyStatement' } : undefined,
  );
  return program;
}
