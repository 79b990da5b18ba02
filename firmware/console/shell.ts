/** The two ways in to the commands. Both take work in order, and keep a bounded amount of it waiting. */
import { execute } from './execute.ts';
import { NOISE, createLineEditor } from './line-editor.ts';
import type { Output, Platform } from './platform.ts';
import { createPump } from './pump.ts';

const PROMPT = 'tw> ';
/** Of input that comes faster than it is answered, this much of the oldest and of the newest is kept. */
const INBOX_HEAD = 700;
const INBOX_TAIL = 300;
const MOST_WAITING = 16;

/** A line shell with a prompt, echo and editing. Returns the function to give received text to. */
export function createShell(output: Output, platform: Platform): (received: string) => void {
  let inbox = '';
  let reply: (() => boolean) | undefined;
  const send = (text: string): void => pump.send(text.split('\n').join('\r\n'));
  const edit = createLineEditor(send);

  const pump = createPump(
    () => {
      if (reply) {
        if (reply()) return true;
        reply = undefined;
        send(PROMPT);
      } else if (inbox) {
        const line = edit(inbox.charAt(0));
        inbox = inbox.slice(1);
        if (line !== undefined) reply = execute(line, send, platform);
      }
      return !!(reply || inbox);
    },
    output,
    platform,
  );

  send(PROMPT);
  pump.kick();
  return (received) => {
    inbox += received;
    // The line that the cut falls in is refused, so no part of a command is taken for the whole.
    if (inbox.length > INBOX_HEAD + INBOX_TAIL) inbox = inbox.slice(0, INBOX_HEAD) + NOISE + inbox.slice(-INBOX_TAIL);
    pump.kick();
  };
}

/** The function that Espruino's own REPL calls with a whole line. */
export function createReplCommand(output: Output, platform: Platform): (line?: string) => void {
  const replies: (() => boolean)[] = [];
  const pump = createPump(
    () => {
      if (replies.length && !replies[0]()) replies.shift();
      return replies.length > 0;
    },
    output,
    platform,
  );

  return (line) => {
    if (replies.length >= MOST_WAITING) throw new Error('tickwork: too many commands are waiting');
    replies.push(execute(line === undefined ? 'help' : '' + line, pump.send, platform));
    pump.kick();
  };
}
