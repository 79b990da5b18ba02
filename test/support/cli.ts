import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';

const MAIN = fileURLToPath(new URL('../../tools/cli/main.ts', import.meta.url));
// By its full path, so that the command can run in any folder.
const TSX = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;

export interface CliOptions {
  readonly cwd?: string;
  /** Added to this process's environment. */
  readonly env?: NodeJS.ProcessEnv;
}

export interface CliResult {
  readonly exitCode: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export interface RunningCli {
  readonly child: ChildProcessWithoutNullStreams;
  readonly result: Promise<CliResult>;
  /** What it has printed so far. */
  readonly output: Omit<CliResult, 'exitCode'>;
  /** Waits for either output stream to match, and fails if the command ends first. */
  waitFor(pattern: RegExp): Promise<RegExpExecArray>;
}

export function startCli(args: readonly string[], { cwd, env }: CliOptions = {}): RunningCli {
  const child = spawn(process.execPath, ['--import', TSX, MAIN, ...args], { cwd, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text: string) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text: string) => (output.stderr += text));
  const result = once(child, 'close').then(() => ({ exitCode: child.exitCode, ...output }));
  const waitFor = (pattern: RegExp): Promise<RegExpExecArray> =>
    new Promise((resolve, reject) => {
      const check = (): void => {
        const match = pattern.exec(output.stdout) ?? pattern.exec(output.stderr);
        if (match) resolve(match);
      };
      child.stdout.on('data', check);
      child.stderr.on('data', check);
      check();
      void result.then(() =>
        reject(new Error(`The command ended without ${pattern}:\n${output.stdout}${output.stderr}`)),
      );
    });
  return { child, result, output, waitFor };
}

/** Runs `tickwork` to its end, with `input` on its standard input. */
export function runCli(args: readonly string[], options: CliOptions & { input?: string } = {}): Promise<CliResult> {
  const { child, result } = startCli(args, options);
  child.stdin.end(options.input);
  return result;
}
