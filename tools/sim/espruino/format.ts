/** Values as Espruino writes them: spread out for `print`, and compact for `E.toJS` and `Storage.writeJSON`. */
import { types } from 'node:util';
import { hideGuards } from '../sandbox/guards.ts';

const DECIMALS = 11;
/** A number that is this close to a shorter one is printed as that. */
const CLOSE_ENOUGH = 1e-7;
const NUMBERS_ON_A_LINE = 4;
const ESCAPES: Record<string, string> = { '\n': 'n', '\t': 't', '\b': 'b', '\f': 'f', '\r': 'r', '\\': '\\', '"': '"' };

/** Espruino cuts decimals off, and does not round them. */
function formatNumber(value: number): string {
  if (Number.isInteger(value) || !Number.isFinite(value)) return String(value);
  if (value < 0) return `-${formatNumber(-value)}`;
  if (value < 1e-6) return value.toExponential().replace(/^[\d.]+/, (digits) => formatNumber(Number(digits)));
  if (Math.ceil(value) - value <= CLOSE_ENOUGH) return String(Math.ceil(value));
  let decimals = '';
  for (let rest = (value % 1) * 10; decimals.length < DECIMALS && rest > CLOSE_ENOUGH;) {
    const digit = Math.floor(rest + CLOSE_ENOUGH / 10);
    decimals += Math.min(digit, 9);
    rest = (rest - digit) * 10;
  }
  return `${Math.floor(value)}${decimals && '.'}${decimals}`;
}

function quote(text: string): string {
  const escaped = text.replace(/[^ !#-[\]-~]/g, (character, index: number) => {
    const code = character.charCodeAt(0);
    if (ESCAPES[character]) return `\\${ESCAPES[character]}`;
    if (code < 8 && !/[0-7]/.test(text.charAt(index + 1))) return `\\${code}`;
    const digits = code.toString(16).toUpperCase();
    return code > 0xff ? `\\u${digits.padStart(4, '0')}` : `\\x${digits.padStart(2, '0')}`;
  });
  return `"${escaped}"`;
}

function isBinary(value: unknown): value is ArrayBuffer | Uint8Array {
  return types.isArrayBuffer(value) || types.isTypedArray(value);
}

function elementsOf(value: ArrayBuffer | Uint8Array): number[] {
  return [...(types.isArrayBuffer(value) ? new Uint8Array(value) : value)];
}

function isPin(value: unknown): boolean {
  return typeof value === 'object' && value?.constructor?.name === 'Pin';
}

/** Getters are left out, and are not run. */
function membersOf(value: object): [string, unknown][] {
  return Object.entries(Object.getOwnPropertyDescriptors(value)).flatMap(([key, member]) =>
    member.enumerable && 'value' in member ? [[key, member.value]] : [],
  );
}

/** JavaScript that `Storage.readJSON` reads back. Keys have no quotes, so it is not always JSON. */
export function formatCompact(value: unknown, keepsNaN = false, parents: unknown[] = []): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'number') return keepsNaN || Number.isFinite(value) ? formatNumber(value) : 'null';
  if (typeof value === 'function') return hideGuards(String(value));
  if (typeof value !== 'object' || value === null) return String(value ?? null);
  if (parents.includes(value)) return ' ... ';
  const inner = (item: unknown): string => formatCompact(item, keepsNaN, [...parents, value]);
  if ('toJSON' in value && typeof value.toJSON === 'function') return inner(value.toJSON());
  if (isBinary(value)) return inner(elementsOf(value));
  if (Array.isArray(value)) return `[${Array.from(value, inner).join(',')}]`;
  const members = membersOf(value).filter(([, item]) => item !== undefined && typeof item !== 'function');
  const keyText = (key: string): string => (/^([a-z_$][\w$]*|\d+)$/i.test(key) ? key : quote(key));
  return `{${members.map(([key, item]) => `${keyText(key)}:${inner(item)}`).join(',')}}`;
}

function formatBinary(value: ArrayBuffer | Uint8Array): string {
  const elements = elementsOf(value);
  if (elements.every((element) => element === 0)) return `new ${value.constructor.name}(${elements.length})`;
  const list = `[${elements.map(formatNumber).join(', ')}]`;
  return types.isArrayBuffer(value) ? `new Uint8Array(${list}).buffer` : `new ${value.constructor.name}(${list})`;
}

interface Item {
  text: string;
  /** All but numbers and their like get a line to themselves. */
  standsAlone: boolean;
}

function layOut(items: Item[], perLine: number, depth: number): string {
  const newLine = (level: number): string => `\n${'  '.repeat(level)}`;
  let onLine = 0;
  const texts = items.map(({ text, standsAlone }, index) => {
    if (!(++onLine > perLine || standsAlone || items[index - 1]?.standsAlone)) return text;
    onLine = 0;
    return newLine(depth + 1) + text;
  });
  return texts.join(', ') + (items.at(-1)?.standsAlone ? newLine(depth) : '');
}

/** `global` is there because an object's class is shown only if it is a global. */
export function formatPretty(value: unknown, global: Record<string, unknown>, parents: unknown[] = []): string {
  if (typeof value === 'string') return parents.length ? quote(value) : value;
  if (typeof value === 'number') return formatNumber(value);
  if (typeof value === 'function') return hideGuards(String(value));
  if (typeof value !== 'object' || value === null || isPin(value)) return String(value);
  if (parents.includes(value)) return ' ... ';
  if (isBinary(value)) return formatBinary(value);
  const itemOf = (item: unknown, label = ''): Item => ({
    text: label + formatPretty(item, global, [...parents, value]),
    standsAlone: ['string', 'object', 'function'].includes(typeof item) && item !== null && !isPin(item),
  });
  if (Array.isArray(value))
    return `[ ${layOut(
      Array.from(value, (item) => itemOf(item)),
      Infinity,
      parents.length,
    )} ]`;
  const name = value.constructor?.name;
  const prefix = name !== 'Object' && name && global[name] === value.constructor ? `${name}: ` : '';
  if (prefix && String(value) !== Object.prototype.toString.call(value)) return prefix + String(value);
  const items = membersOf(value).map(([key, item]) => itemOf(item, `${quote(key)}: `));
  return `${prefix}{ ${layOut(items, NUMBERS_ON_A_LINE, parents.length)} }`;
}
