// Starting a program, and finding out whether it runs.
import { setTimeout as delay } from 'node:timers/promises';
import { UserError } from '../errors.ts';
import { NoAnswerError, type Repl } from '../link/repl.ts';
import { mapErrorText } from '../positions/positions.ts';
import { type FailureWatch, watchForFailure } from './failures.ts';
import { armGuard, disarmGuard, GUARD_SECONDS, needsGuard } from './lockout-guard.ts';
import { type Program, STAMP_GLOBAL, stampTest } from './program.ts';
import type { Target } from './target.ts';

/** An emulated board takes far longer than its own seconds to get to the watchdog's restart. */
const GUARDED_INTERRUPTS = 40;
const INTERRUPTS = 2;
/** What Espruino does after it has run the boot program, and after no other. */
const BOOT_HOOKS = ['E.emit("init")', 'if(global.onInit)onInit()'];
const FORCE_ADVICE = 'If it is meant to, use "flash --force".';
const GUARD_ADVICE = `The board restarts when a new program keeps it busy for ${GUARD_SECONDS} s, as an endless loop does. ${FORCE_ADVICE}`;

/** The program is at fault, and the board still answers. */
export class StartError extends UserError {}

/** The program had to be stopped. */
class BusyError extends StartError {}

export type Start = () => Promise<unknown>;

/** A way to start a program that is not the boot program. */
export interface Launch {
  readonly start: Start;
  /** An expression that is true from the start until the board restarts, however far the program gets. */
  readonly witness: string;
  /** A statement to run as soon as the start-up is over. */
  readonly afterHooks?: string;
}

/**
 * Runs a program that is not the boot program as if it were. Resolves if it gets through its start-up without an error,
 * and a little later still answers, or has moved the console. Whatever the program does, a restart brings the saved one back.
 */
export async function prove(target: Target, program: Program, { start, witness, afterHooks }: Launch): Promise<void> {
  await armGuard(target);
  try {
    // After a restart the hooks would be those of the saved program, which has had its own.
    await confirm(target, program, async () => {
      await startWithHooks(target, start, stampTest(program.stamp));
      if (afterHooks) await target.repl.run(`if(${stampTest(program.stamp)})${afterHooks}`);
    });
    if (await movesConsoleWithin(target.repl, target.repl.patience.probationMs)) return;
    await waitUntilIdle(target, program);
    await checkStamp(target, program);
  } catch (error) {
    if (!(error instanceof StartError)) throw explainCut(target, error);
    const cause = await blameRestart(target, error, witness);
    await target.repl.despiteFullRam(() => disarmGuard(target));
    throw cause;
  }
  await disarmGuard(target);
}

/** Resolves if the program that `start` starts gets to its last statement with no error. */
export async function confirm(target: Target, program: Program, start: Start): Promise<void> {
  const failure = watchForFailure(target.repl);
  try {
    await start();
    await waitUntilIdle(target, program).catch((error: unknown) => {
      // A board with no RAM left cannot answer either. An interruption is our own Ctrl-C.
      if (!failure.report[0]?.startsWith('Execution Interrupted')) checkNoFailure(program, failure);
      throw error;
    });
    checkNoFailure(program, failure);
    await checkStamp(target, program);
  } finally {
    failure.stop();
  }
}

/** Starts a program that need not confirm, and never interrupts it. Returns why it did not confirm, if it did not. */
export async function startUnproved(
  target: Target,
  program: Program | undefined,
  start: Start,
): Promise<string | undefined> {
  const { repl } = target;
  const failure = watchForFailure(repl);
  try {
    await start();
    if (!(await repl.answersWithin(2 * repl.patience.greetingMs))) return 'The board does not answer while it runs.';
    checkNoFailure(program, failure);
    if (program) await checkStamp(target, program);
    return undefined;
  } catch (error) {
    if (error instanceof StartError) return error.message;
    throw error;
  } finally {
    failure.stop();
  }
}

/** The board calls the hooks only if the expression `condition` holds by then. */
export async function startWithHooks({ repl }: Target, start: Start, condition = 'true'): Promise<void> {
  await start();
  for (const hook of BOOT_HOOKS) await repl.run(`if(${condition})${hook}`);
}

/** Waits for that long. Espruino names the console's new port on the old one. */
async function movesConsoleWithin(repl: Repl, limitMs: number): Promise<boolean> {
  let hasMoved = false;
  const stop = repl.onOutput(
    (line) => (hasMoved ||= /^>*-> (Serial\d|Bluetooth|USB|Loopback[AB]|Telnet|Terminal|null)$/.test(line)),
  );
  await delay(limitMs);
  stop();
  return hasMoved;
}

/** Resolves when the program has handed control back to Espruino. If it does not, this stops it. */
async function waitUntilIdle(target: Target, program: Program): Promise<void> {
  const { board, repl, reporter } = target;
  const isGuarded = needsGuard(board);
  const limitMs = isGuarded ? GUARD_SECONDS * 1000 : repl.patience.startUpMs;
  if (await repl.answersWithin(limitMs)) return;
  reporter.note('The program has not returned yet');
  const problem = `The program kept the board from answering for ${limitMs / 1000} s, as an endless loop does.`;
  for (let attempt = 0; attempt < (isGuarded ? GUARDED_INTERRUPTS : INTERRUPTS); attempt++) {
    if (!(await repl.interrupt())) continue;
    // The watchdog has the last word: if it has not restarted the board, then the program returned in time.
    if (isGuarded && (await hasStamp(target, program))) return;
    throw new BusyError(`${problem} ${FORCE_ADVICE}`);
  }
  throw new NoAnswerError(`${problem} It may also have moved the console. ${FORCE_ADVICE} Restart the board.`);
}

function checkNoFailure(program: Program | undefined, { report }: FailureWatch): void {
  if (report.length === 0) return;
  const text = Buffer.from(report.join('\n'), 'latin1').toString();
  const mapped = program?.map === undefined ? text : mapErrorText(text, { code: program.code, map: program.map });
  throw new StartError(`The program failed as it started: ${mapped}`);
}

async function hasStamp({ repl }: Target, program: Program): Promise<boolean> {
  return (await repl.evaluate<unknown>(STAMP_GLOBAL)) === program.stamp;
}

async function checkStamp(target: Target, program: Program): Promise<void> {
  if (await hasStamp(target, program)) return;
  throw new StartError(
    'The board did not confirm that the program is running: it ended early, or the board restarted.',
  );
}

/**
 * An error that a board prints after a restart is not the new program's. It comes from the saved program, or from the
 * rest of a line that was on its way as the board went down.
 */
async function blameRestart({ board, repl }: Target, error: StartError, witness: string): Promise<StartError> {
  if (error instanceof BusyError || !(await hasRestarted(repl, witness))) return error;
  const advice = needsGuard(board) ? GUARD_ADVICE : FORCE_ADVICE;
  return new StartError(`The program made the board restart. ${advice}`, { cause: error });
}

async function hasRestarted(repl: Repl, witness: string): Promise<boolean> {
  try {
    return !(await repl.evaluate<boolean>(witness, repl.patience.greetingMs));
  } catch (error) {
    // A restart would have freed a full RAM.
    if (error instanceof UserError) return false;
    throw error;
  }
}

/** A real board leaves the USB bus when its watchdog restarts it. */
function explainCut({ board }: Target, error: unknown): unknown {
  if (!needsGuard(board) || !(error instanceof UserError) || error instanceof NoAnswerError) return error;
  return new UserError(`${error.message} ${GUARD_ADVICE}`, { cause: error });
}
