/** The console's commands over a link, to either the REPL's `tw` or a shell on a port of its own. */
import { randomBytes } from 'node:crypto';
import { LONGEST_LINE } from '../../firmware/console/execute.ts';
import { formatDuration } from '../../firmware/console/format.ts';
import { PROMPT } from '../../firmware/console/shell.ts';
import { UserError } from '../errors.ts';
import type { OutputMapper } from '../flash/output-mapper.ts';
import { STAMP_GLOBAL } from '../flash/program.ts';
import { splitLines } from '../link/lines.ts';
import type { Link } from '../link/link.ts';
import { quietly } from '../link/statements.ts';
import { errorRow, isLastRow, type Row, type Shell } from './rows.ts';
import { fromBytes, lineToBytes, printable } from './text.ts';

/** Clears a half-typed line on the REPL, and then in a shell. Ctrl-C would do both, but can break into the application. */
const CLEAR_LINE = '\x1b[2H\x15';
const ROW_START = '{"tw":';
/** Not a row of the console's: the greeting has the REPL print it. */
const STAMP_ROW = `${ROW_START}"stamp"`;
/** The flag goes first, so that no mistake in the line can hide it. */
const JSON_FLAG = '--json ';

export interface BoardShellOptions {
  /** How long the console may stay silent while an answer is due, in microseconds. */
  readonly timeout: number;
  /** Gets each line that the application prints. */
  readonly onOutput?: (line: string) => void;
  /** Gives what turns the positions in that output into the user's own, for the program with this stamp. */
  readonly mapperFor?: (stamp: string | undefined) => OutputMapper;
}

/** A string literal with nothing in it that the REPL's line editor acts on. */
function literal(bytes: string): string {
  return `"${bytes.replace(/[^\w .:#+-]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`)}"`;
}

/** A C-style API takes a timer's name from the caller's struct, so it may be of any type. */
function decodeField(key: string, value: unknown): unknown {
  return typeof value === 'string' || (key === 'name' && value !== null) ? fromBytes(String(value)) : value;
}

function parseRow(json: string): Row | undefined {
  try {
    return json.startsWith(ROW_START) ? (JSON.parse(json, decodeField) as Row) : undefined;
  } catch {
    return undefined;
  }
}

export class BoardShell implements Shell {
  private readonly link: Link;
  private readonly options: BoardShellOptions;
  /** Stands for a command, whose refusal marks where the replies to an earlier client end. */
  private readonly marker = `sync${randomBytes(4).toString('hex')}`;
  private hasOwnPort = false;
  private idle: Promise<unknown> = Promise.resolve();
  /** False while the rest of an earlier reply may still come. */
  private isInStep = false;
  private skips = 0;
  private mapOutput: OutputMapper = (line) => [line];
  private onReplyLine?: (line: string) => void;

  private constructor(link: Link, options: BoardShellOptions) {
    this.link = link;
    this.options = options;
    link.onData(splitLines((line) => this.receive(line)));
  }

  /** Finds out which kind of console is there. It neither resets the board nor interrupts the application. */
  static async connect(link: Link, options: BoardShellOptions): Promise<BoardShell> {
    const shell = new BoardShell(link, options);
    await shell.greet();
    return shell;
  }

  /** Commands take turns, as a reply does not say whose it is. */
  run(line: string): Promise<Row[]> {
    const reply = this.idle.then(() => this.send(line));
    this.idle = reply.catch(() => undefined);
    return reply;
  }

  private async send(line: string): Promise<Row[]> {
    const bytes = lineToBytes(JSON_FLAG + line);
    if (bytes.length > LONGEST_LINE) return [errorRow(`the line is over ${LONGEST_LINE - JSON_FLAG.length} bytes`)];
    if (!this.isInStep) await this.skipOldReplies();
    this.isInStep = false;
    const rows: Row[] = [];
    let garbled = false;
    await this.exchange(this.inputFor(bytes), (text) => {
      const row = parseRow(text);
      if (row) rows.push(row);
      else garbled = true;
      return row !== undefined && isLastRow(row);
    });
    this.isInStep = true;
    if (garbled)
      throw new UserError(`The answer from ${this.link.port} was garbled. The command may have been carried out.`);
    return rows;
  }

  private async greet(): Promise<void> {
    const { marker, link } = this;
    const absent = `${ROW_START}"${marker}"}`;
    const describeSilence = (wait: string): string =>
      `No answer from ${link.port} within ${wait}. Check the port and the baud rate, and that the program is not in an endless loop.`;
    // A shell refuses this as noise, and gives itself away by its prompt and echo.
    const printStamp = `print(JSON.stringify({tw:"stamp",stamp:${STAMP_GLOBAL}}))`;
    const probe = `global.tw?tw("${JSON_FLAG}${marker}")||${printStamp}:print(${literal(absent)})`;
    const answer = await this.exchange(CLEAR_LINE + quietly(probe), (text) => text.includes(marker), describeSilence);
    if (answer === absent)
      throw new UserError(`The program on ${link.port} has not called startConsole() for this port.`);
    this.isInStep = !this.hasOwnPort;
  }

  private async skipOldReplies(): Promise<void> {
    const marker = `${this.marker}-${++this.skips}`;
    await this.exchange(this.inputFor(JSON_FLAG + marker), (text) => text.includes(marker));
  }

  private inputFor(bytes: string): string {
    return this.hasOwnPort ? `${bytes}\r` : quietly(`tw(${literal(bytes)})`);
  }

  private receive(line: string): void {
    if (this.hasOwnPort) {
      if (line !== '' && !line.startsWith(PROMPT)) this.onReplyLine?.(line);
    } else if (line.startsWith(PROMPT) && line.includes(this.marker)) {
      this.hasOwnPort = true;
      this.onReplyLine?.(line);
    } else {
      this.receiveFromRepl(line.replace(/^>/, ''));
    }
  }

  /** The application may have left a line unfinished before a row. */
  private receiveFromRepl(line: string): void {
    const start = line.indexOf(ROW_START);
    const output = start < 0 ? line : line.slice(0, start);
    // An empty line can be part of a stack frame.
    if (start !== 0) this.mapOutput(fromBytes(output)).forEach((mapped) => this.show(mapped));
    if (line.startsWith(STAMP_ROW, start)) this.useStamp(parseRow(line.slice(start))?.stamp);
    else if (start >= 0) this.onReplyLine?.(line.slice(start));
  }

  private show(output: string): void {
    if (output !== '') this.options.onOutput?.(printable(output.replaceAll('\t', ' ')));
  }

  private useStamp(stamp: unknown): void {
    this.mapOutput = this.options.mapperFor?.(typeof stamp === 'string' ? stamp : undefined) ?? this.mapOutput;
  }

  /** Sends `input`, and gives `isLast` each line of the console's own until it accepts one. Returns that line. */
  private exchange(
    input: string,
    isLast: (text: string) => boolean,
    describeSilence = (wait: string): string => `The console on ${this.link.port} stopped answering for ${wait}.`,
  ): Promise<string> {
    const { timeout } = this.options;
    let limit: NodeJS.Timeout;
    const answered = new Promise<string>((resolve, reject) => {
      limit = setTimeout(() => reject(new UserError(describeSilence(formatDuration(timeout)))), timeout / 1000);
      this.onReplyLine = (text): void => {
        limit.refresh();
        if (!isLast(text)) return;
        this.onReplyLine = undefined;
        resolve(text);
      };
    });
    return Promise.race([answered, this.link.write(input).then(() => this.link.lost)]).finally(() => {
      clearTimeout(limit);
      this.onReplyLine = undefined;
    });
  }
}
