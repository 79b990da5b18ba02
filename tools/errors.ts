/** A failure that the user can mend. The command line prints its message alone, with no stack. */
export class UserError extends Error {
  override name: string = 'UserError';
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
