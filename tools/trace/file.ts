/** The file that `--trace` names. */
import { accessSync, constants, existsSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { counted } from '../counted.ts';
import { messageOf, UserError } from '../errors.ts';
import { toChromeTrace } from './chrome.ts';
import { toTimeline } from './timeline.ts';
import type { Trace } from './trace.ts';

const MOST_IN_A_PAGE = 10_000;
const MOST_IN_JSON = 200_000;

function isPage(path: string): boolean {
  return /\.html?$/i.test(path);
}

/** How many events the file can hold and still open quickly. */
export function capacityOf(path: string): number {
  return isPage(path) ? MOST_IN_A_PAGE : MOST_IN_JSON;
}

function cannotWrite(path: string, cause: string): UserError {
  return new UserError(`Cannot write the trace to ${JSON.stringify(path)}: ${cause}.`);
}

/** Refuses a bad name before the run, and changes nothing. */
export function checkTraceFile(path: string): void {
  if (path === '') throw cannotWrite(path, 'the name is empty');
  if (/\.[cm]?[jt]s$/i.test(path)) throw cannotWrite(path, 'that is the name of a program; use .json or .html');
  if (!existsSync(dirname(path)) || !statSync(dirname(path)).isDirectory())
    throw cannotWrite(path, `there is no folder ${dirname(path)}`);
  if (/[/\\]$/.test(path) || (existsSync(path) && statSync(path).isDirectory()))
    throw cannotWrite(path, 'it is a folder');
  try {
    accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw cannotWrite(path, messageOf(error));
  }
}

/** Returns a line for the user. */
export function writeTrace(path: string, trace: Trace): string {
  const text = isPage(path) ? toTimeline(trace) : toChromeTrace(trace);
  try {
    writeFileSync(path, text);
  } catch (error) {
    throw cannotWrite(path, messageOf(error));
  }
  const { events, total } = trace;
  const kept = total > events.length ? `the last ${events.length.toLocaleString('en-US')} of ` : '';
  return `Wrote ${kept}${counted(total, 'run')} to ${path}`;
}
