/**
 * Throws an error that names the cause. `text` is what the user gave, and goes first, quoted so that it stays text.
 * @seldom
 */
export function refuse(cause: string, text?: string): never {
  throw new Error(text === undefined ? cause : JSON.stringify(text) + ' ' + cause);
}
