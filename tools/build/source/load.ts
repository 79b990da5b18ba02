import { stripVTControlCharacters } from 'node:util';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { transformSync } from '@swc/core';
import { Parser } from 'acorn';
import type { ScopeManager } from 'eslint-scope';
import type { Node, Position, Program } from 'estree';
import { messageOf } from '../../errors.ts';
import { awaitsAtTopLevel, globalUses, parentsIn, parse, scopesOfParsed } from '../ast.ts';
import { BuildError, type Place } from '../errors.ts';
import { checkDepth, checkNesting, TOO_DEEP } from './limits.ts';

/** One file as plain JavaScript, with what the checks and rewrites need to know of it. */
export interface Source {
  file: string;
  code: string;
  /** Leads from `code` back to the file, if that is TypeScript. */
  map: string | undefined;
  program: Program;
  scopes: ScopeManager;
  /** Whether the file has no `import`, `export` or top-level `await`. */
  isScript: boolean;
  parentOf(node: Node): Node | undefined;
  placeOf(node: Node): Place;
  /** Whether a node names something that the file neither declares nor imports. */
  isGlobal(node: Node): boolean;
}

export function loadSource(contents: string, file: string): Source {
  const text = contents.replace(/^\uFEFF/, '').replace(/^#!.*/, '');
  checkNesting(text, file);
  const { code, map } = /\.[cm]?ts$/i.test(file) ? stripTypes(text, file) : { code: text, map: undefined };
  const trace = map === undefined ? undefined : new TraceMap(map);
  const placeAt = (position: Position): Place => {
    const original = trace && originalPositionFor(trace, position);
    return { file, line: original?.line ?? position.line, column: (original?.column ?? position.column) + 1 };
  };
  const placeOf = (node: Node): Place => placeAt(node.loc!.start);
  const program = parseEitherWay(code, placeAt);
  checkDepth(program, placeOf);
  const parents = parentsIn(program);
  const scopes = scopesOfParsed(program);
  const globals = new Set<Node>(globalUses(scopes));
  return {
    file,
    code,
    map,
    program,
    scopes,
    isScript: program.sourceType === 'script' || !(/\.m[jt]s$/i.test(file) || hasModuleSyntax(program)),
    parentOf: (node) => parents.get(node),
    placeOf,
    isGlobal: (node) => globals.has(node),
  };
}

function hasModuleSyntax(program: Program): boolean {
  return program.body.some(({ type }) => /^(Import|Export)/.test(type)) || awaitsAtTopLevel(program);
}

export function stripTypes(text: string, file: string): { code: string; map: string } {
  try {
    const { code, map } = transformSync(text, {
      filename: file,
      swcrc: false,
      configFile: false,
      inputSourceMap: false,
      sourceMaps: true,
      isModule: 'unknown',
      jsc: { target: 'esnext', parser: { syntax: 'typescript' }, transform: { useDefineForClassFields: true } },
    });
    return { code, map: map! };
  } catch (error) {
    throw syntaxError(stripVTControlCharacters(messageOf(error)), file);
  }
}

/** SWC reports an error only as a drawing: the reason, then numbered lines with a mark under the fault. */
function syntaxError(drawing: string, file: string): BuildError {
  const reason = /^\s*[x×] (.*)/m.exec(drawing)?.[1] ?? drawing.trim();
  const marked = /^ *(\d+) [|│] (.*)\n *[:·] ( *)\S/m.exec(drawing);
  const line = marked?.[1] ?? /:(\d+):\d+\]/.exec(drawing)?.[1] ?? 1;
  const indent = marked?.[3].length ?? 0;
  const place = { file, line: Number(line), column: indent + 1 };
  return new BuildError(marked?.[2][indent] === '@' ? 'Decorators are not supported.' : reason, place);
}

/** Espruino does not mind a name that is declared twice. */
const ScriptParser = Parser.extend(
  (Base) =>
    class extends Base {
      declareName(): void {}
    },
);

function parseScript(code: string): Program {
  const options = { ecmaVersion: 'latest', ranges: true, locations: true, allowReturnOutsideFunction: true } as const;
  return ScriptParser.parse(code, options) as unknown as Program;
}

/** Reads a module, or else a script, which may be sloppy. Of two errors, the later one is the real fault. */
function parseEitherWay(code: string, placeAt: (position: Position) => Place): Program {
  const errors: { pos: number; loc: Position }[] = [];
  for (const sourceType of ['module', 'script'] as const) {
    try {
      return sourceType === 'module' ? parse(code, sourceType, { locations: true }) : parseScript(code);
    } catch (error) {
      errors.push(error as (typeof errors)[number]);
    }
  }
  const error = errors[0].pos >= errors[1].pos ? errors[0] : errors[1];
  const reason = messageOf(error).replace(/ \(\d+:\d+\)$/, '');
  throw new BuildError(reason.startsWith('Not enough stack') ? TOO_DEEP : reason, placeAt(error.loc));
}
