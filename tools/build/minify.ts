import type { Program } from 'estree';
import { minify, type CompressOptions, type MinifyOptions } from 'terser';

const compressOptions: CompressOptions = {
  ecma: 5,
  passes: 2,
  keep_fargs: false,
  // These would put a function's text where it is lexed, or made again, at every call of its user.
  inline: false,
  reduce_funcs: false,
  // Keeps Espruino's own directives, such as "ram".
  directives: false,
  // Comparing with undefined fails on a name that Espruino has not seen, and typeof does not.
  typeofs: false,
  // One object is cheaper than a variable for each of its fields.
  hoist_props: false,
  negate_iife: false,
};

const common: MinifyOptions = { ecma: 5, toplevel: true, compress: false, mangle: false };

async function run(input: string | Program, options: MinifyOptions): Promise<string> {
  const parse = { spidermonkey: typeof input !== 'string' } as MinifyOptions['parse'];
  const { code } = await minify(input as string, { ...common, parse, format: { comments: false }, ...options });
  return code!;
}

export function compress(input: string | Program, overrides: CompressOptions = {}): Promise<string> {
  return run(input, { compress: { ...compressOptions, ...overrides } });
}

export function print(program: Program): Promise<string> {
  return run(program, {});
}

export function shortenNames(program: Program): Promise<string> {
  return run(program, { mangle: { nth_identifier: { get: nthName } } });
}

/** There is no `o`, because `of` is a keyword everywhere on Espruino. */
const letters = 'abcdefghijklmnpqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ$_';

function nthName(index: number): string {
  const rest = Math.floor(index / letters.length);
  return letters[index % letters.length] + (rest > 0 ? nthName(rest - 1) : '');
}
