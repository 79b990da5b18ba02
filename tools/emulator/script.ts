import { UserError } from '../errors.ts';
import { SCRIPT_STARTS, scriptInput, type ScriptLocation } from '../link/statements.ts';
import type { Emulator } from './emulator.ts';

/** The line with which a script says that it has finished. */
export const SCRIPT_DONE = '@done';
const UPLOAD_LIMIT_MICROS = 120_000_000;

export interface ScriptOptions {
  /** By default `ram`. */
  readonly from?: ScriptLocation;
  /** Called at the emulated moment a line arrives, so it can drive pins or close the port in step with the script. */
  readonly onLine?: (line: string) => void;
}

/** Uploads a script, and returns as it is about to run. `onLine` gets nothing from before that. */
export function startScript(
  emulator: Emulator,
  code: string,
  { from = 'ram', onLine }: ScriptOptions = {},
): () => void {
  let hasStarted = false;
  const uploadOutput: string[] = [];
  emulator.runUntilReady();
  const stopListening = emulator.usb.onLine((line) => {
    if (hasStarted) onLine?.(line);
    else if (line.endsWith(SCRIPT_STARTS)) hasStarted = true;
    else uploadOutput.push(line);
  });
  emulator.usb.write(scriptInput(code, from));
  if (!emulator.runUntil(() => hasStarted, UPLOAD_LIMIT_MICROS)) {
    throw new UserError(
      `The emulated board did not take the script. It printed ${JSON.stringify(uploadOutput.join('\n'))}.`,
    );
  }
  return stopListening;
}

/** Runs a script until it prints `@done`, and returns the lines before that, empty ones aside. */
export function runScript(
  emulator: Emulator,
  code: string,
  options: ScriptOptions & { limitMicros: number },
): string[] {
  const lines: string[] = [];
  let isDone = false;
  const onLine = (line: string): void => {
    isDone ||= line === SCRIPT_DONE;
    if (isDone || line === '') return;
    lines.push(line);
    options.onLine?.(line);
  };
  const stopListening = startScript(emulator, code, { from: options.from, onLine });
  emulator.runUntil(() => isDone, options.limitMicros);
  stopListening();
  if (isDone) return lines;
  throw new Error(
    `No ${SCRIPT_DONE} within ${options.limitMicros / 1e6} s of emulated time. Output:\n${lines.join('\n')}`,
  );
}
