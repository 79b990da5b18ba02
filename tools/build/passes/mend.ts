import type { Program } from 'estree';
import { flattenBlocks } from '../ast.ts';
import { mendEmptyLoops } from './empty-loops.ts';
import { mendExpressions } from './expressions.ts';
import { removeFinally } from './finally.ts';
import { mendGetterCalls } from './getters.ts';
import { mendGuardedCode } from './guarded.ts';
import { removeLabels } from './jumps.ts';
import { mendPowers } from './powers.ts';
import { mendPrototypeReads } from './prototypes.ts';
import { mendSelfReferences } from './self-reference.ts';
import { mendStores } from './stores.ts';
import { mendSwitches } from './switch.ts';

/** Rewrites the ES5 that Espruino would run wrongly. Hoisting is left for last, when no more code will move. */
export function mend(program: Program): void {
  mendPrototypeReads(program);
  mendPowers(program);
  mendGetterCalls(program);
  mendSelfReferences(program);
  removeFinally(program);
  removeLabels(program);
  mendSwitches(program);
  mendEmptyLoops(program);
  mendExpressions(program);
  mendStores(program);
  mendGuardedCode(program);
  flattenBlocks(program);
}
