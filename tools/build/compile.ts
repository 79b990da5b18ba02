import { flattenBlocks, parse } from './ast.ts';
import { dialectFaults } from './dialect.ts';
import { BuildError } from './errors.ts';
import { lower } from './lower.ts';
import { print, shortenNames } from './minify.ts';
import { optimise } from './optimise.ts';
import { useArrows } from './passes/arrows.ts';
import { mendExpressions } from './passes/expressions.ts';
import { removeFinally } from './passes/finally.ts';
import { mendGuardedCode } from './passes/guarded.ts';
import { hoist, joinDeclarations } from './passes/hoist.ts';
import { removeLabels } from './passes/jumps.ts';
import { mendPowers } from './passes/powers.ts';
import { mendPrototypeReads } from './passes/prototypes.ts';
import { mendSelfReferences } from './passes/self-reference.ts';
import { mendSpelling } from './passes/spelling.ts';
import { isolateStartup } from './passes/startup.ts';
import { mendStores } from './passes/stores.ts';
import { mendSwitches } from './passes/switch.ts';
import { toScriptBody } from './wrap.ts';

/** Turns a bundled ES module into one minified statement in Espruino's dialect. */
export async function compile(bundled: string): Promise<string> {
  const optimised = await optimise(await lower(toScriptBody(bundled)));
  // The mending comes after the minifier, which would undo it.
  const program = parse(optimised);
  mendPrototypeReads(program);
  mendPowers(program);
  mendSelfReferences(program);
  removeFinally(program);
  removeLabels(program);
  mendSwitches(program);
  mendExpressions(program);
  mendStores(program);
  mendGuardedCode(program);
  flattenBlocks(program);
  // These two go by positions in the text, which new nodes have only once they are printed and parsed.
  const mended = parse(await print(program));
  isolateStartup(mended);
  flattenBlocks(mended);
  const arranged = parse(await print(mended));
  hoist(arranged);
  useArrows(arranged);
  joinDeclarations(arranged);
  // One statement, because timers can run between the statements of an upload. Through `call`, because Espruino names
  // a function that is called where it stands by its whole text, and copies that into RAM for each Error's stack.
  const code = `(function(){${mendSpelling(await shortenNames(arranged)).replace(/;$/, '')}}).call();`;
  const [fault] = dialectFaults(code);
  if (fault) throw new BuildError(`The built script has ${fault}, which Espruino cannot run.`);
  return code;
}
