/* eslint-disable no-control-regex -- a terminal's control characters are the subject here */
const ESCAPE_SEQUENCE = /\x1b\[\??\d*[A-Za-z]/g;
const FLOW_CONTROL = /[\x11\x13]/g;
const ERASED_CHARACTER = /[^\x08]\x08/;

/** A line as a terminal would leave it on the screen. Espruino rubs out its prompt before it prints. */
function visibleText(rawLine: string): string {
  const withoutEnding = rawLine.replace(FLOW_CONTROL, '').replace(/\r+$/, '');
  let text = withoutEnding.slice(withoutEnding.lastIndexOf('\r') + 1).replace(ESCAPE_SEQUENCE, '');
  while (ERASED_CHARACTER.test(text)) text = text.replace(ERASED_CHARACTER, '');
  return text.replaceAll('\x08', '');
}

/** Returns a function that takes console output in fragments, and reports each whole line. */
export function splitLines(onLine: (line: string) => void): (fragment: string) => void {
  let unfinished = '';
  return (fragment) => {
    const lines = (unfinished + fragment).split('\n');
    unfinished = lines.pop() ?? '';
    for (const line of lines) onLine(visibleText(line));
  };
}

/** Whether a line is the start of Espruino's report of an exception or a rejection that nothing caught. With echo off, it follows the prompt. */
export function isUncaughtError(line: string): boolean {
  return /^>*Uncaught /.test(line);
}

/** `LOW_MEMORY` and the input buffer's flags are left out: they are warnings, and execution goes on. */
const BREAK_OFF = /^>*(OUT OF MEMORY|Execution Interrupted|New interpreter error:.*\bMEMORY\b)/;

/** The line without its prompt, if it begins Espruino's report of an uncaught error or of execution that was broken off. */
export function failureIn(line: string): string | undefined {
  const text = line.replace(/^>+/, '');
  return isUncaughtError(text) || isBreakOff(text) ? text : undefined;
}

export function isBreakOff(line: string): boolean {
  return BREAK_OFF.test(line);
}

/** Espruino prints the first frame of this error on the same line, and of every other on a line of its own. */
export function separateFrame(line: string): string[] {
  const [, error, frame] = /^(>*OUT OF MEMORY)(\s+at .*)$/.exec(line) ?? [];
  return error ? [error, frame] : [line];
}
