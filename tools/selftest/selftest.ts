import { setTimeout as delay } from 'node:timers/promises';
import { type Target as BuildTarget, usesNativeCore } from '../build/board-plugin.ts';
import { buildApp } from '../build/build.ts';
import { packageFile } from '../build/paths.ts';
import { connect } from '../flash/flash.ts';
import { createProgram } from '../flash/program.ts';
import { resetBoard } from '../flash/reset.ts';
import { STAGING_FILE } from '../flash/saved-program.ts';
import type { Reporter, Target } from '../flash/target.ts';
import { runFromRam } from '../flash/to-ram.ts';
import { runFromStagingFile } from '../flash/to-storage.ts';
import { isUncaughtError } from '../link/lines.ts';
import type { Repl } from '../link/repl.ts';
import { eraseFileStatement } from '../link/statements.ts';
import { judgeClockRate, readClocks } from './clock-rate.ts';
import { type CheckName, MEASURED, type Measurements } from './measurements.ts';
import { fail, JUDGES, type Verdict } from './verdicts.ts';

/** A check takes at most 3 s of the board's time, but an emulator is far slower than a board. */
const CHECK_LIMIT_MS = 90_000;
const CLOCK_WINDOW_MS = 5000;
/** A smaller board cannot hold a check's script, the kernel's machine code and the timers in RAM together. */
const FEWEST_BLOCKS_FOR_RAM = 4000;

export interface SelfTestOptions extends BuildTarget {
  readonly reporter: Reporter;
  onVerdict(title: string, verdict: Verdict): void;
}

/**
 * Runs the checks from RAM, or on a small board from a temporary file, and then starts the saved program again. They
 * come in several programs, because one would not fit on the smallest boards.
 */
export async function runSelfTest(repl: Repl, { reporter, onVerdict, ...build }: SelfTestOptions): Promise<void> {
  const target = await connect(repl, build.board, reporter);
  const usesStorage = build.board.blocks < FEWEST_BLOCKS_FOR_RAM;
  const finish = `${usesStorage ? eraseFileStatement(STAGING_FILE) : ''}load()`;
  const load = async (name: string): Promise<void> => {
    const built = await buildApp({ ...build, app: packageFile(`tools/selftest/${name}.app.ts`) });
    const program = createProgram(built);
    if (!(usesStorage && (await runFromStagingFile(target, program)))) await runFromRam(target, program);
  };
  const report = async (title: string, name: CheckName): Promise<void> => onVerdict(title, await check(target, name));
  try {
    await load('timers');
    const firstReading = await readClocks(repl);
    const clockWindow = delay(CLOCK_WINDOW_MS);
    await report(`${usesNativeCore(build) ? 'native' : 'portable'} queue`, 'order');
    await report('delays', 'delays');
    await report('fractional period', 'period');
    await report('waking up', 'idle');
    await clockWindow;
    onVerdict('clock rate', judgeClockRate(firstReading, await readClocks(repl)));
    await load('tasks');
    await report('tasks', 'tasks');
    await load('clocks');
    await report('setTime', 'setTime');
    await load('native-timer');
    await report('native timer', 'nativeTimer');
  } catch (error) {
    // Not waited for: the board may be past answering, and the first failure is the one to tell of.
    await repl.run(finish).catch(() => undefined);
    throw error;
  }
  // A program must not be running as its file is erased.
  if (usesStorage) await resetBoard(target);
  await repl.restart(finish);
}

async function check<Name extends CheckName>({ repl, board }: Target, name: Name): Promise<Verdict> {
  const isOutcome = (line: string): boolean => line.includes(MEASURED) || isUncaughtError(line);
  const line = await repl.runUntil(`selftest.measure("${name}")`, isOutcome, CHECK_LIMIT_MS);
  if (isUncaughtError(line)) return fail(line.replace(/^>+/, ''));
  return JUDGES[name](repl.parse<Measurements[Name]>(line.split(MEASURED)[1]), board);
}
