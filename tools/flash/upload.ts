import { UserError } from '../errors.ts';
import { sendWithEspruinoCli } from './espruino-cli.ts';
import { watchForFailure } from './failures.ts';
import type { Target } from './target.ts';

/** Sends statements, and checks their effect with `isWhole`. A failure carries the board's own error, if it gave one. */
export async function upload(target: Target, statements: string[], isWhole: () => Promise<boolean>): Promise<void> {
  const failure = watchForFailure(target.repl);
  try {
    await sendWithEspruinoCli(target, statements);
    if (!(await isWhole())) throw new UserError('The upload was damaged on its way: the checksum does not match.');
  } catch (error) {
    const [report] = failure.report;
    if (report === undefined || !(error instanceof UserError)) throw error;
    throw new UserError(`The upload failed, and the board reported: ${report}`, { cause: error });
  } finally {
    failure.stop();
  }
}
