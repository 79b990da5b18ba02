import { relative } from 'node:path';
import { TraceMap, originalPositionFor } from '@jridgewell/trace-mapping';

/** The file name under which the bundle runs. */
export const BUNDLE_NAME = 'tickwork-bundle.js';

const FRAME = new RegExp(`^\\s+at (?:(.*) \\()?${BUNDLE_NAME}:(\\d+):(\\d+)\\)?$`);

/** Returns a function that describes a thrown value with a stack in the sources, and without the simulator's frames. */
export function createErrorDescriber(sourceMap: string): (error: unknown) => string {
  const map = new TraceMap(sourceMap);
  return (error) => {
    const stack = (error as Error | undefined)?.stack;
    const frames = (typeof stack === 'string' ? stack.split('\n') : []).flatMap((text) => {
      const [, name, line, column] = FRAME.exec(text) ?? [];
      const origin = line ? originalPositionFor(map, { line: Number(line), column: Number(column) - 1 }) : undefined;
      if (!origin?.source) return [];
      const nearby = relative('.', origin.source);
      const place = `${nearby.startsWith('..') ? origin.source : nearby}:${origin.line}:${origin.column + 1}`;
      return [`    at ${name ? `${name} (${place})` : place}`];
    });
    return [String(error), ...frames].join('\n');
  };
}
