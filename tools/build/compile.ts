import type { Program, Statement } from 'estree';
import { parse, rewrite } from './ast.ts';
import { dialectFaults } from './dialect.ts';
import { BuildError } from './errors.ts';
import { lower } from './lower.ts';
import { compress, print, shortenNames } from './minify.ts';
import { mendExpressions } from './passes/expressions.ts';
import { removeFinally } from './passes/finally.ts';
import { hoist } from './passes/hoist.ts';
import { removeLabels } from './passes/jumps.ts';
import { mendSpelling } from './passes/spelling.ts';
import { mendSwitches } from './passes/switch.ts';
import { toScriptBody } from './wrap.ts';

/** Turns a bundled ES module into one minified statement in Espruino's dialect. */
export async function compile(bundled: string): Promise<string> {
  const compressed = await compress(await lower(toScriptBody(bundled)));
  // The mending comes after the minifier, which would undo it.
  const program = parse(compressed);
  removeFinally(program);
  removeLabels(program);
  mendSwitches(program);
  mendExpressions(program);
  tidy(program);
  // Hoisting goes by positions in the text, which new nodes have only once they are printed and parsed.
  const mended = parse(await print(program));
  hoist(mended);
  // One statement, because timers can run between the statements of an upload.
  const code = `(function(){${mendSpelling(await shortenNames(mended)).replace(/;$/, '')}})();`;
  const [fault] = dialectFaults(code);
  if (fault) throw new BuildError(`The built script has ${fault}, which Espruino cannot run.`);
  return code;
}

/** Drops "use strict", which Espruino only spends time on, and the braces that the passes leave round lists. */
function tidy(program: Program): void {
  rewrite(program, (node) => {
    if (node.type !== 'Program' && node.type !== 'BlockStatement') return;
    node.body = (node.body as Statement[])
      .filter((item) => !('directive' in item && item.directive === 'use strict'))
      .flatMap((item) => (item.type === 'BlockStatement' ? item.body : [item]));
  });
}
