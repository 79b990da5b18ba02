const maxGroups = 9;

/** One escape, one character set, or one character. */
const token = /\\x[\da-f]{2}|\\.|\[(?:\\.|[^\]])*\]|./gis;

/** The first feature of a regular expression that Espruino's matcher gets wrong, if there is one. */
export function regexFault(pattern: string, flags: string): string | undefined {
  const flag = /[^gi]/.exec(flags);
  if (flag) return `the flag "${flag[0]}"`;
  if (/[^\0-\x7f]/.test(pattern)) return 'characters outside ASCII (write their bytes as \\xNN)';
  const tokens: string[] = pattern.match(token) ?? [];
  if (tokens.filter((text) => text === '(').length > maxGroups) return `more than ${maxGroups} groups`;
  return tokens.map((_, index) => tokenFault(tokens, index)).find(Boolean);
}

function tokenFault(tokens: string[], index: number): string | undefined {
  const text = tokens[index];
  const before = tokens.slice(0, index);
  const isInGroup = before.lastIndexOf('(') > before.lastIndexOf(')');
  if (text === '?') return '"?"';
  if (text === '{' && /^\{\d+,?\d*\}/.test(tokens.slice(index).join(''))) return 'counted repeats such as "{2}"';
  if (/^\\[1-9bBcku]/.test(text)) return `"${text}"`;
  if (text.startsWith('[')) return setFault(text);
  if (/^[*+]$/.test(text) && before.at(-1) === ')') return 'a repeated group';
  if (text === '(' && isInGroup) return 'nested groups';
  if (text === '|' && isInGroup) return '"|" inside a group';
  // The matcher gives up on these without trying the next alternative, and does not forget their groups.
  if (text === '|' && before.some((earlier) => /^[*+^(]$/.test(earlier))) return '"|" after "^", "*", "+" or a group';
  return undefined;
}

function setFault(set: string): string | undefined {
  const members: string[] = set.slice(1, -1).match(/\\.|./gs) ?? [];
  const fault = members.find((member) => /^([[|]|\\[1-9cu])$/.test(member));
  return fault && `"${fault}" inside a character set${fault.length === 1 ? ' (escape it)' : ''}`;
}
