import { fileURLToPath } from 'node:url';
import { createContext, Script } from 'node:vm';
import { parse } from 'acorn';
import { fullAncestor } from 'acorn-walk';
import { buildSync } from 'esbuild';
import MagicString from 'magic-string';
import { Execution } from './execution.ts';
import { ThumbMachine } from './thumb-machine.ts';

export const ENGINES = ['portable', 'arm'] as const;
export type Engine = (typeof ENGINES)[number];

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
    // A parameter is found many times faster than a global of a sandbox.
    scripts.set(engine, new Script(`(betweenStatements, Math) => {${markStatements(outputFiles[0].text)}}`));
  }
  return scripts.get(engine)!;
}

/**
 * Loads every public function, with the HAL that a board gets, into a sandbox that has only `globals` and what machine
 * code needs. Before each statement, which is where Espruino runs interrupting JavaScript, it calls `onStatement`.
 */
export function loadInterruptible(engine: Engine, globals = Object(), onStatement = () => {}) {
  const execution = new Execution();
  const machine = new ThumbMachine(execution);
  Object.assign(globals, machine.globals, {
    global: globals,
    getTime: globals.getTime ?? (() => 0),
    Promise: execution.promiseClass(),
    E: { ...globals.E, ...machine.globals.E },
    process: { ...globals.process, env: { ...globals.process?.env, EXPTR: machine.exportsAddress } },
  });
  const betweenStatements = () => {
    execution.mayBreak();
    machine.betweenStatements();
    onStatement();
  };
  scriptFor(engine).runInContext(createContext(globals))(betweenStatements, Math);
  return { library: globals.library, machine, execution };
}
