import type { Node, Program } from 'estree';
import { childrenOf } from '../ast.ts';
import { BuildError, type Place } from '../errors.ts';

export const MAX_FILE_BYTES = 1024 * 1024;
export const MAX_NESTING = 400;

export const TOO_DEEP =
  `The code here is nested more than ${MAX_NESTING} levels deep, which is the limit. ` +
  'Each link of a chain such as "a + b + c" or "else if" counts as a level.';

export function checkSize(bytes: number, file: string): void {
  if (bytes <= MAX_FILE_BYTES) return;
  const reason = `The file has ${bytes} bytes, and the limit for a source file is ${MAX_FILE_BYTES}.`;
  throw new BuildError(reason, { file, line: 1, column: 1 });
}

/** Refuses a tree that the passes, which are recursive, could not walk. */
export function checkDepth(program: Program, placeOf: (node: Node) => Place): void {
  let level: Node[] = [program];
  for (let depth = 0; level.length > 0; depth++) {
    if (depth > MAX_NESTING) throw new BuildError(TOO_DEEP, placeOf(level[0]));
    level = level.flatMap(childrenOf);
  }
}

/** An open bracket, and how many operators and keywords its present statement or list item has had so far. */
interface Level {
  bracket: string;
  /** The token before it. */
  opener: string;
  links: number;
  /** How many `<` are open. */
  angles: number;
}

const SPACE = /(?:\s+|\/\/.*|\/\*[^]*?(?:\*\/|$))?/y;
const TOKEN = /[\w$]+|"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'|[=!]==?|=>|&&|\|\||\?[?.]|[^]/y;
const PATTERN = /\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/[\\\n])+\//y;
const TEMPLATE_TEXT = /(?:\\[^]|\$(?!\{)|[^`\\$])*(?:`|\$\{)?/y;
const NESTING_WORD = /^(if|else|for|while|do|with|new|typeof|keyof|void|delete|await|yield|in|instanceof|as|extends)$/;
/** The estimate also counts operators that stand side by side in the tree, so it is allowed more than the tree is. */
const MAX_ESTIMATE = 3 * MAX_NESTING;

/**
 * Refuses text that would overflow a parser's stack. SWC's is native, and would take the process with it, so the depth
 * is estimated from the tokens before any parser sees them.
 */
export function checkNesting(text: string, file: string): void {
  const levels: Level[] = [{ bracket: '', opener: '', links: 0, angles: 0 }];
  let links = 0;
  let previous = ';';
  for (const { token, offset, startsLine } of tokensOf(text, levels)) {
    const level = levels.at(-1)!;
    // Type arguments nest across commas.
    level.angles = previous === ';' ? 0 : Math.max(0, level.angles + Number(token === '<') - Number(token === '>'));
    if (startsAfresh(previous, token, startsLine)) {
      const kept = previous === ',' ? Math.min(level.angles, level.links) : 0;
      links -= level.links - kept;
      level.links = kept;
    }
    if (/^[)\]}]$/.test(token)) {
      if (levels.length > 1) links -= levels.pop()!.links;
    } else if (/^[^\w$"',;{]/.test(token) || NESTING_WORD.test(token)) {
      level.links++;
      links++;
    }
    if (/^([([{]|\$\{)$/.test(token)) levels.push({ bracket: token, opener: previous, links: 0, angles: 0 });
    if (levels.length > MAX_NESTING || links > MAX_ESTIMATE)
      throw new BuildError(TOO_DEEP, placeAt(text, offset, file));
    // After the condition of an `if` or a loop, the statement goes on as it does after the keyword.
    previous = token === ')' && /^(if|for|while)$/.test(level.opener) ? level.opener : token;
  }
}

function startsAfresh(previous: string, token: string, startsLine: boolean): boolean {
  if (token === 'else') return false;
  if (previous === ';' || previous === ',') return true;
  const followsValue = previous === '}' || (startsLine && /[\w$"')\]]$/.test(previous) && !NESTING_WORD.test(previous));
  return followsValue && /^[\w$]/.test(token) && !/^(in|instanceof|as)$/.test(token);
}

function* tokensOf(text: string, levels: Level[]): Generator<{ token: string; offset: number; startsLine: boolean }> {
  let offset = 0;
  const take = (pattern: RegExp): string => {
    pattern.lastIndex = offset;
    const match = pattern.exec(text)?.[0] ?? '';
    offset += match.length;
    return match;
  };
  for (let token = ';'; offset < text.length;) {
    let startsLine = false;
    for (let space = take(SPACE); space; space = take(SPACE)) startsLine ||= space.includes('\n');
    const start = offset;
    const mayBePattern = !/[\w$"')\]}]$/.test(token) || token === 'return';
    token = mayBePattern && take(PATTERN) ? '""' : take(TOKEN);
    const resumesTemplate = token === '}' && levels.at(-1)!.bracket === '${';
    if (resumesTemplate) yield { token, offset: start, startsLine };
    if (token === '`' || resumesTemplate) token = take(TEMPLATE_TEXT).endsWith('${') ? '${' : '""';
    yield { token, offset: start, startsLine };
  }
}

function placeAt(text: string, offset: number, file: string): Place {
  const lines = text.slice(0, offset).split('\n');
  return { file, line: lines.length, column: lines.at(-1)!.length + 1 };
}
