/** Reads from the C what its bindings need to know, so that nothing is written down twice. */

/** As firmware/native/image.ts numbers them. Any other type is passed as an integer. */
const TYPE_CODES: Record<string, number> = { void: 0, 'JsVar *': 1, Double: 2, bool: 3 };
const INTEGER = 4;
const MOST_ARGUMENTS = 4;

function codeOf(declaration: string): number {
  return TYPE_CODES[declaration.replace(/\w+$/, '').trim()] ?? INTEGER;
}

/**
 * Each `ENTRY`, with its signature in octal digits. From the lowest: the result, four arguments, and then a 1 if its
 * first parameter is `connect` or `self`, which it takes as `this`.
 */
export function routinesIn(source: string): { name: string; signature: number }[] {
  return [...source.matchAll(/^ENTRY (.*?(\w+))\((.*?)\) \{/gm)].map(([, head, name, list]) => {
    const parameters = list === 'void' ? [] : list.split(', ');
    const takesThis = ['JsVar *connect', 'JsVar *self'].includes(parameters[0]);
    const types = [head, ...parameters.slice(Number(takesThis))].map(codeOf);
    if (types.length > MOST_ARGUMENTS + 1) throw new Error(`${name} has more arguments than Espruino can pass`);
    return { name, signature: types.reduce((sum, type, index) => sum + type * 8 ** index, Number(takesThis) * 8 ** 5) };
  });
}

/** The members of `enum Hook`, in order. */
export function hooksIn(header: string): string[] {
  return /enum Hook \{(.*?)\}/s
    .exec(header)![1]
    .replace(/\/\*.*?\*\//gs, '')
    .match(/\w+/g)!;
}
