import { fileURLToPath } from 'node:url';
import { createContext, Script } from 'node:vm';
import { parse } from 'acorn';
import { fullAncestor } from 'acorn-walk';
import { buildSync } from 'esbuild';
import MagicString from 'magic-string';

const LISTS = ['Program', 'BlockStatement', 'SwitchCase'];

function markStatements(code: string): string {
  const text = new MagicString(code);
  fullAncestor(parse(code, { ecmaVersion: 'latest' }), (node, _state, ancestors) => {
    const parent = ancestors.at(-2);
    if (
      !parent ||
      !/Statement$|^VariableDeclaration$/.test(node.type) ||
      node.type === 'BlockStatement' ||
      'directive' in node
    )
      return;
    if (LISTS.includes(parent.type)) text.prependRight(node.start, 'betweenStatements();');
    else if (node.type !== 'VariableDeclaration')
      text.prependRight(node.start, '{betweenStatements();').appendLeft(node.end, '}');
  });
  return text.toString();
}

const app = fileURLToPath(new URL('library.app.ts', import.meta.url));
const scripts = new Map<string, Script>();

function scriptFor(engine: string): Script {
  if (!scripts.has(engine)) {
    const { outputFiles } = buildSync({
      entryPoints: [app],
      bundle: true,
      write: false,
      external: ['timer', 'Storage'],
      conditions: [`tickwork-${engine}`],
    });
    scripts.set(engine, new Script(markStatements(outputFiles[0].text)));
  }
  return scripts.get(engine)!;
}

/**
 * Loads every public function, with the HAL that a board gets, into a sandbox that has only `globals`. Before each
 * statement, which is where Espruino runs interrupting JavaScript, it calls the global `betweenStatements`.
 */
export function loadInterruptible(globals, engine: 'portable' | 'arm' = 'portable') {
  globals.global = globals;
  scriptFor(engine).runInContext(createContext(globals));
  return globals.library;
}
