/** The two ways in to the commands. Both take work in order, and keep a bounded amount of it waiting. */
import { fail } from '../kernel/checks.ts';
import { execute } from './execute.ts';
import type { Reply } from './execute.ts';
import { NOISE, createLineEditor } from './line-editor.ts';
import type { Platform, Transmit } from './platform.ts';
import { createPump } from './pump.ts';

export const PROMPT = 'tw> ';
/** Half of the RP2040's transmit FIFO, which is the smallest buffer that a write must not overrun. */
const CHUNK = 16;
const WHOLE_LINES = 0;
/** Of input that comes faster than it is answered, this much of the oldest and of the newest is kept. */
const INBOX_HEAD = 700;
const INBOX_TAIL = 300;
const MOST_WAITING = 16;

/** A line shell with a prompt, echo and editing. Returns the function to give received text to. @seldom */
export function createShell(transmit: Transmit, platform: Platform): (received: string) => void {
  let inbox = '';
  let reply: Reply | undefined;
  const edit = createLineEditor((line) => (reply = execute(line, platform)));

  const pump = createPump(
    () => {
      if (reply) {
        const text = reply();
        if (text !== undefined) return text.replace(/\n/g, '\r\n');
        reply = undefined;
        return PROMPT;
      }
      // On a board with Unicode, `charAt` would turn a byte into a character of two bytes.
      const character = inbox.slice(0, 1);
      inbox = inbox.slice(1);
      return character ? edit(character) : undefined;
    },
    transmit,
    CHUNK,
    platform,
  );

  transmit(PROMPT);
  return (received) => {
    inbox += received;
    // The line that the cut falls in is refused, so no part of a command is taken for the whole.
    if (inbox.length > INBOX_HEAD + INBOX_TAIL) inbox = inbox.slice(0, INBOX_HEAD) + NOISE + inbox.slice(-INBOX_TAIL);
    pump();
  };
}

/** The function that Espruino's own REPL calls with a whole line. @seldom */
export function createReplCommand(transmit: Transmit, platform: Platform): (line?: string) => void {
  const replies: Reply[] = [];
  const pump = createPump(
    () => {
      const text = replies[0] && replies[0]();
      return text === undefined && replies.shift() ? '' : text;
    },
    transmit,
    WHOLE_LINES,
    platform,
  );

  return (line) => {
    if (replies.length >= MOST_WAITING) fail('too many commands are waiting');
    replies.push(execute(line === undefined ? 'help' : '' + line, platform));
    // The REPL prints the call's own result first.
    platform.setTimeout(pump, 0);
  };
}
