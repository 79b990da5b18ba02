import type { Expression, Program } from 'estree';
import MagicString from 'magic-string';
import { minify_sync as minify, type MinifyOptions } from 'terser';
import { applyEdits, type Mapped } from './maps.ts';
import { mendSpelling } from './passes/spelling.ts';

export interface Style {
  shortensNames: boolean;
  /** Names that stay even so. */
  keptNames?: string[];
  hasLineBreaks: boolean;
  /** Leaves fractions as their author wrote them, so that they equal what the board reads from JSON or from text. */
  keepsDecimals: boolean;
}

/** Prints a function as an expression in Espruino's spelling. Terser is only the printer here, and rewrites nothing. */
export function print(
  part: Expression,
  { shortensNames, keptNames = [], hasLineBreaks, keepsDecimals }: Style,
): Mapped {
  const program: Program = {
    type: 'Program',
    sourceType: 'script',
    body: [{ type: 'ExpressionStatement', expression: part }],
  };
  const { code, map } = minify(program as unknown as string, {
    ecma: 5,
    parse: { spidermonkey: true } as MinifyOptions['parse'],
    compress: false,
    mangle: shortensNames && { nth_identifier: { get: nthName }, reserved: keptNames },
    format: {
      comments: false,
      keep_numbers: keepsDecimals,
      beautify: hasLineBreaks,
      indent_level: 1,
      max_line_len: false,
    },
    sourceMap: true,
  });
  const edits = new MagicString(code!);
  mendSpelling(code!, edits, keepsDecimals);
  edits.remove(code!.length - ';'.length, code!.length);
  return applyEdits(edits, map as string);
}

/** There is no `o`, because `of` is a keyword everywhere on Espruino. */
const letters = 'abcdefghijklmnpqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ$_';

function nthName(index: number): string {
  const rest = Math.floor(index / letters.length);
  return letters[index % letters.length] + (rest > 0 ? nthName(rest - 1) : '');
}
