import { failureIn } from '../link/lines.ts';
import type { Repl } from '../link/repl.ts';
import { LINES_IN_A_FRAME } from '../positions/frames.ts';
import { isFrameHeading } from './output-mapper.ts';

export interface FailureWatch {
  /** The first failure that the board has reported, followed by the lines of its stack trace. */
  readonly report: readonly string[];
  stop(): void;
}

export function watchForFailure(repl: Repl): FailureWatch {
  const report: string[] = [];
  let restOfFrame = 0;
  const stop = repl.onOutput((line) => {
    const failure = failureIn(line);
    if (report.length === 0) return void (failure !== undefined && report.push(failure));
    if (restOfFrame === 0 && !isFrameHeading(line)) return stop();
    restOfFrame = (restOfFrame || LINES_IN_A_FRAME) - 1;
    report.push(line);
  });
  return { report, stop };
}
