/**
 * JavaScript has no way to break into running code, so a simulated program is given guards that spend fuel. When the
 * fuel is gone, a guard throws. Each `catch` and `finally` has a guard too, so the program cannot hold on to that.
 */
import { parse, type BlockStatement, type Function as FunctionNode, type Node, type Statement } from 'acorn';
import { simple } from 'acorn-walk';
import MagicString from 'magic-string';

export const FUEL = 'tickwork$fuel';
export const OUT_OF_FUEL = 'tickwork$outOfFuel';

const LOOP_GUARD = `--${FUEL}<0&&${OUT_OF_FUEL}()`;
/** A call has a reserve, so that an endless loop is stopped at the loop, and not in something that it calls. */
const CALL_GUARD = `--${FUEL}<-1e6&&${OUT_OF_FUEL}()`;

/** Adds no lines. */
export function addGuards(code: string): MagicString {
  const edits = new MagicString(code);
  // Inner nodes are visited first, so what an outer node adds goes round what is there.
  const surround = (node: Node, before: string, after: string): void =>
    void edits.prependRight(node.start, before).appendLeft(node.end, after);
  const guardBlock = (block: BlockStatement, guard: string): void => {
    const lastDirective = block.body.findLast((statement) => 'directive' in statement);
    edits.appendLeft(lastDirective?.end ?? block.start + 1, `;${guard};`);
  };
  const guardLoop = ({ body }: { body: Statement }): void => surround(body, `{${LOOP_GUARD};`, '}');
  simple(parse(code, { ecmaVersion: 'latest' }), {
    WhileStatement: guardLoop,
    DoWhileStatement: guardLoop,
    ForStatement: guardLoop,
    ForOfStatement: guardLoop,
    TryStatement({ handler, finalizer }) {
      if (handler) guardBlock(handler.body, CALL_GUARD);
      if (finalizer) guardBlock(finalizer, CALL_GUARD);
    },
    Function({ body }: FunctionNode) {
      if (body.type === 'BlockStatement') guardBlock(body, CALL_GUARD);
      else surround(body, `(${CALL_GUARD},`, ')');
    },
  });
  return edits;
}

/** A guarded function's text, for showing to a person. */
export function hideGuards(text: string): string {
  return text.replaceAll(`;${CALL_GUARD};`, '').replaceAll(`${CALL_GUARD},`, '').replaceAll(`${LOOP_GUARD};`, '');
}
