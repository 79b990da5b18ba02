/** The options and the connection that `console` and `top` share. */
import { setTimeout as delay } from 'node:timers/promises';
import { type Command, Option } from 'commander';
import { BoardShell } from '../console/board-shell.ts';
import { translatorForFlashed } from '../flash/flashed.ts';
import { parseDuration } from '../input/duration.ts';
import { findPort } from '../link/find-port.ts';
import { type Link, openLink } from '../link/link.ts';
import { asArgumentParser, portOption } from './options.ts';

const DEFAULT_BAUD = 9600;
/** Node's timers end at about 24.8 days. */
const LONGEST_WAIT = 24 * 86_400e6;

export interface ConnectionOptions {
  port?: string;
  baud: number;
  timeout: number;
}

function parseBaud(text: string): number {
  if (!/^[1-9]\d{1,7}$/.test(text)) throw new Error('A baud rate is a whole number, such as 115200.');
  return Number(text);
}

function parseWait(text: string): number {
  const wait = parseDuration(text);
  if (wait < 1000 || wait > LONGEST_WAIT) throw new Error('It must be from 1ms to 24d.');
  return wait;
}

/** An option whose value is a time to wait on the host, in microseconds. */
export function waitOption(flags: string, description: string, fallback?: string): Option {
  const option = new Option(flags, description).argParser(asArgumentParser(parseWait));
  return fallback === undefined ? option : option.default(parseWait(fallback), fallback);
}

export function addConnectionOptions(command: Command): Command {
  return command
    .addOption(portOption())
    .option('--baud <rate>', "the serial port's rate; USB and TCP ignore it", asArgumentParser(parseBaud), DEFAULT_BAUD)
    .addOption(
      waitOption('--timeout <duration>', 'how long the console may stay silent while an answer is due', '10s'),
    );
}

export async function withBoardShell(
  { port, baud, timeout }: ConnectionOptions,
  onOutput: ((line: string) => void) | undefined,
  use: (shell: BoardShell, link: Link) => Promise<void>,
): Promise<void> {
  const link = await openLink(port ?? (await findPort()), baud);
  try {
    await use(await BoardShell.connect(link, { timeout, onOutput, mapperFor: onOutput && translatorForFlashed }), link);
  } finally {
    await link.close();
  }
}

/** Waits, unless the link ends first. */
export async function waitOn(link: Link, micros: number): Promise<void> {
  const ended = new AbortController();
  await Promise.race([link.lost, delay(micros / 1000, undefined, { signal: ended.signal })]).finally(() =>
    ended.abort(),
  );
}
