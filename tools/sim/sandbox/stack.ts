import { relative } from 'node:path';
import { type TraceMap, originalPositionFor } from '@jridgewell/trace-mapping';

/** The file name under which the bundle runs. */
export const BUNDLE_NAME = 'tickwork-bundle.js';

const FRAME = new RegExp(`^\\s+at (?:(.*) \\()?${BUNDLE_NAME}:(\\d+):(\\d+)\\)?$`);

export interface Frame {
  name?: string;
  /** An absolute path. */
  file: string;
  line: number;
  column: number;
}

/** The frames of a thrown value that lie in the bundle, traced back through each of `maps` in turn. */
export function framesOf(error: unknown, maps: TraceMap[]): Frame[] {
  const stack = (error as Error | undefined)?.stack;
  return (typeof stack === 'string' ? stack.split('\n') : []).flatMap((text) => {
    const [, name, line, column] = FRAME.exec(text) ?? [];
    if (!line) return [];
    let place = { source: '', line: Number(line), column: Number(column) - 1 };
    for (const map of maps) {
      const origin = originalPositionFor(map, place);
      if (origin.source === null || origin.line === null) return [];
      place = { source: origin.source, line: origin.line, column: origin.column };
    }
    return [{ name, file: place.source, line: place.line, column: place.column + 1 }];
  });
}

/** A stack as Node writes one. */
export function formatStack(message: string, frames: Frame[], showPath: (file: string) => string = shortPath): string {
  const lines = frames.map(({ name, file, line, column }) => {
    const place = `${showPath(file)}:${line}:${column}`;
    return `    at ${name ? `${name} (${place})` : place}`;
  });
  return [message, ...lines].join('\n');
}

function shortPath(file: string): string {
  const nearby = relative('.', file);
  return nearby.startsWith('..') ? file : nearby;
}
