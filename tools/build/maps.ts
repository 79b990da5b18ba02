// Positions pass through text as source maps, and through the tree as each node's `loc`.
import { addSegment, GenMapping, setIgnore, toEncodedMap } from '@jridgewell/gen-mapping';
import remapping from '@jridgewell/remapping';
import { eachMapping, originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import type { Node, Position, Program, SourceLocation } from 'estree';
import type MagicString from 'magic-string';
import { childrenOf, parse, walk } from './ast.ts';
import { BuildError, type Place } from './errors.ts';
import { isLibraryFile, isRuntimeFile, runtimeFile } from './paths.ts';

/** Text, with its source map as JSON. */
export interface Mapped {
  code: string;
  map: string;
}

/** The map of two steps taken one after the other. The later step has one source, which is the earlier step's result. */
export function chain(later: string, earlier: string | undefined): string {
  return earlier === undefined ? later : remapping([later, earlier], () => null, true).toString();
}

export function applyEdits(edits: MagicString, earlier: string | undefined): Mapped {
  const map = edits.generateMap({ hires: 'boundary', source: 'edited' }).toString();
  return { code: edits.toString(), map: chain(map, earlier) };
}

/** Parses a module, and gives each node the position that it has in the source files. */
export function parseMapped({ code, map }: Mapped): Program {
  const trace = new TraceMap(map);
  const program = parseOrRefuse(code, trace);
  walk(program, (node) => {
    // In `import { name }`, one node is met twice.
    if (!node.loc || node.loc.source) return;
    const { source, line, column } = originalPositionFor(trace, node.loc!.start);
    node.loc = source === null ? undefined : locationAt(source, line!, column!);
    // A pass may then change the value without changing the key.
    if (node.type === 'Property') node.shorthand = false;
  });
  return program;
}

/** SWC leaves a few rare constructs half lowered, such as `super` in a getter with a computed name. */
function parseOrRefuse(code: string, trace: TraceMap): Program {
  try {
    return parse(code, 'module', { locations: true });
  } catch (error) {
    const { source, line, column } = originalPositionFor(trace, (error as { loc: Position }).loc);
    const place = source === null ? undefined : { file: source, line, column: column + 1 };
    throw new BuildError('The build cannot lower this syntax for Espruino. Write it in another way.', place);
  }
}

function locationAt(source: string, line: number, column: number): SourceLocation {
  return { source, start: { line, column }, end: { line, column } };
}

export function placeOf({ loc }: Node): Place | undefined {
  return loc?.source ? { file: loc.source, line: loc.start.line, column: loc.start.column + 1 } : undefined;
}

/** Gives each node that a pass made the position of its first child that has one, or else of its parent. */
export function fillPositions(root: Node): void {
  const lift = (node: Node): SourceLocation | undefined => {
    const inner = childrenOf(node).map(lift).find(Boolean);
    return (node.loc = node.loc?.source ? node.loc : inner);
  };
  lift(root);
  const ours = locationAt(runtimeFile('library'), 1, 0);
  walk(root, (node, parent) => {
    // A top-level statement with no position anywhere in it is the build's own.
    node.loc ??= parent && parent.type !== 'Program' ? parent.loc : ours;
  });
}

/** The map of a script, given the maps of pieces that stand in it unchanged and in order. */
export function mapOfPieces(script: string, pieces: Mapped[]): string {
  const whole = new GenMapping();
  let offset = 0;
  for (const { code, map } of pieces) {
    offset = script.indexOf(code, offset);
    const before = script.slice(0, offset).split('\n');
    eachMapping(new TraceMap(map), ({ generatedLine, generatedColumn, source, originalLine, originalColumn }) => {
      if (source === null) return;
      const column = generatedColumn + (generatedLine === 1 ? before.at(-1)!.length : 0);
      addSegment(whole, before.length + generatedLine - 2, column, source, originalLine - 1, originalColumn);
    });
    offset += code.length;
  }
  for (const source of toEncodedMap(whole).sources) {
    if (isLibraryFile(source!) || isRuntimeFile(source!)) setIgnore(whole, source!);
  }
  return JSON.stringify({ ...toEncodedMap(whole), sourcesContent: undefined });
}
