/** Splits a command line into words. Nothing here, or anywhere in the console, evaluates it. */

export interface Word {
  text: string;
  /** A word in double quotes is a name, whatever it looks like. Its escapes are JSON's. */
  quoted: boolean;
}

export function splitWords(line: string): Word[] {
  const words: Word[] = [];
  for (let rest = line.replace(/\t/g, ' ').trim(); rest; ) {
    const quoted = rest.charAt(0) === '"';
    let end = quoted ? 1 : (rest + ' ').indexOf(' ');
    if (quoted) {
      while (end < rest.length && rest.charAt(end) !== '"') end += rest.charAt(end) === '\\' ? 2 : 1;
      if (end++ >= rest.length) throw new Error('a quote is not closed');
    }
    words.push({ text: quoted ? JSON.parse(rest.slice(0, end)) : rest.slice(0, end), quoted });
    rest = rest.slice(end).trim();
  }
  return words;
}

/** Joins a number to the unit after it, so that `500 ms 2 s` is two times. */
export function joinUnits(words: string[]): string[] {
  const times: string[] = [];
  words.forEach((word) => {
    const last = times.length - 1;
    if (last >= 0 && /[0-9.]$/.test(times[last]) && !/^[0-9.+-]/.test(word)) times[last] += word;
    else times.push(word);
  });
  return times;
}
