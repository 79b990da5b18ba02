/**
 * The statement that starts a program, given an expression for each of its parts. The first of two parts is the
 * application, and the second is Tickwork's own code, which returns what the application imports.
 *
 * It is one statement, because timers can run between the statements of an upload. It goes through `call` and `apply`,
 * because Espruino names a function that is called where it stands by its whole text, and copies that into RAM for
 * each Error's stack.
 */
export function startStatement([first, second]: readonly string[]): string {
  return second === undefined ? `${first}.call();` : `${first}.apply(void 0,${second}.call());`;
}
