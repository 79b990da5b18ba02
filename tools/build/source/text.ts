import type { Node } from 'estree';
import type MagicString from 'magic-string';
import { endOf, startOf, walk } from '../ast.ts';
import type { PlacedFinding } from './findings.ts';
import type { Source } from './load.ts';

/** An escaped backslash, which must not be read as the start of an escape, or a run of characters. */
const text = /\\\\|(?:\\u\{[\da-f]+\}|\\u[\da-f]{4}|\\?[^\0-\x7f])+/gi;

/**
 * Spells characters outside ASCII as their UTF-8 bytes, since most boards have 8-bit strings and terminals expect
 * UTF-8. A `\xNN` escape is taken for binary data, and stays one byte. Returns a warning for the first change.
 */
export function encodeText(source: Source, edits: MagicString): PlacedFinding[] {
  const changed: Node[] = [];
  walk(source.program, (node, parent) => {
    if (!isText(node) || (parent && 'source' in parent)) return;
    const raw = source.code.slice(startOf(node), endOf(node));
    if (raw.replace(text, encodeRun) === raw) return;
    edits.overwrite(startOf(node), endOf(node), edits.slice(startOf(node), endOf(node)).replace(text, encodeRun));
    changed.push(node);
  });
  const reason = 'Text outside ASCII is stored as UTF-8: it prints correctly, but its length and indexes count bytes.';
  return changed.slice(0, 1).map((node) => ({ kind: 'doubtful', reason, place: source.placeOf(node) }));
}

function isText(node: Node): boolean {
  return node.type === 'TemplateElement' || (node.type === 'Literal' && typeof node.value === 'string');
}

function encodeRun(run: string): string {
  if (run === '\\\\') return run;
  const characters = run
    .replace(/\\(?!u)/g, '')
    .replace(/\\u(?:\{(\w+)\}|(\w{4}))/g, (_, long?: string, short?: string) =>
      String.fromCodePoint(parseInt(long ?? short!, 16)),
    );
  if (/^[\0-\x7f]*$/.test(characters)) return run;
  return [...Buffer.from(characters)].map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`).join('');
}
