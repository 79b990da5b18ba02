import { addSegment, GenMapping, toEncodedMap } from '@jridgewell/gen-mapping';
import { generate, GENERATOR, type Options, type State } from 'astring';
import type { Expression, Node } from 'estree';
import type { Mapped } from './maps.ts';

/** Prints an expression for Node, in brackets. astring's own maps have one source, and skip `new`, where a stack points. */
export function printStandard(root: Expression): Mapped {
  const map = new GenMapping();
  let [code, line, lineStart] = ['(', 0, 0];
  const write = (text: string): void => {
    for (const { index } of text.matchAll(/\n/g)) [line, lineStart] = [line + 1, code.length + index + 1];
    code += text;
  };
  const writers = Object.entries(GENERATOR).map(([type, writeNode]) => [
    type,
    function (this: typeof GENERATOR, node: Node, state: State): void {
      const { loc } = node;
      if (loc?.source) addSegment(map, line, code.length - lineStart, loc.source, loc.start.line - 1, loc.start.column);
      writeNode.call(this, node as never, state);
    },
  ]);
  generate(root, { generator: Object.fromEntries(writers), output: { write } } as unknown as Options);
  return { code: `${code})`, map: JSON.stringify(toEncodedMap(map)) };
}
