import { stripVTControlCharacters } from 'node:util';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { transformSync } from '@swc/core';
import type { Identifier, Node, Program } from 'estree';
import { messageOf } from '../../errors.ts';
import { parentsIn, parse, scopesOf } from '../ast.ts';
import { BuildError, type Place } from '../errors.ts';

/** One file as plain JavaScript, with what the checks and rewrites need to know of it. */
export interface Source {
  file: string;
  code: string;
  map: string;
  program: Program;
  parentOf(node: Node): Node | undefined;
  placeOf(node: Node): Place;
  /** Whether a node names something that the file neither declares nor imports. */
  isGlobal(node: Node): boolean;
}

export function loadSource(text: string, file: string): Source {
  const { code, map } = stripTypes(text, file);
  const trace = new TraceMap(map);
  const placeAt = (position: { line: number; column: number }): Place => {
    const { line, column } = originalPositionFor(trace, position);
    return { file, line: line ?? position.line, column: (column ?? position.column) + 1 };
  };
  const program = parseModule(code, placeAt);
  const parents = parentsIn(program);
  const globals = new Set(scopesOf(program).globalScope!.through.map(({ identifier }) => identifier));
  return {
    file,
    code,
    map,
    program,
    parentOf: (node) => parents.get(node),
    placeOf: (node) => placeAt(node.loc!.start),
    isGlobal: (node) => globals.has(node as Identifier),
  };
}

export function stripTypes(text: string, file: string): { code: string; map: string } {
  const syntax = /\.[cm]?ts$/i.test(file) ? 'typescript' : 'ecmascript';
  try {
    const { code, map } = transformSync(text.replace(/^\uFEFF/, '').replace(/^#!.*/, ''), {
      filename: file,
      swcrc: false,
      configFile: false,
      inputSourceMap: false,
      sourceMaps: true,
      isModule: true,
      jsc: { target: 'esnext', parser: { syntax }, transform: { useDefineForClassFields: true } },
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

function parseModule(code: string, placeAt: (position: { line: number; column: number }) => Place): Program {
  try {
    return parse(code, 'module');
  } catch (error) {
    const { loc } = error as { loc: { line: number; column: number } };
    throw new BuildError(messageOf(error).replace(/ \(\d+:\d+\)$/, ''), placeAt(loc));
  }
}
