import type { Step } from './step.ts';
import { refuse } from './refuse.ts';

/** The steps of `help`. Any other command gets here only by a mistake, and is refused with its usage. @seldom */
export function helpCommand(command: string): Step {
  // The text is inside the function, where it stays in flash and costs no RAM.
  const text =
    '\nhelp |this list; any command takes --json' +
    '\nuptime |time since boot' +
    '\ndate [TIME]|time of day' +
    '\nlist |every timer' +
    '\nstats [NAME/reset]|lateness and run time' +
    '\nstart NAME DELAY [PERIOD]|retime, by name or id' +
    '\nstop NAME|hold a timer' +
    '\nrestart NAME|count its time again' +
    '\nmemory |free RAM' +
    '\nsource |tick source and health' +
    '\ntrim PPM/save|correct the clock' +
    '\ntrace on/off/dump|the last 100 runs';
  const at = text.indexOf('\n' + command + ' ');
  if (at < 0) refuse('is no command: try help', command);
  if (at) refuse('usage: ' + text.slice(at, text.indexOf('|', at)).trim());
  const lines = text.trim().split('\n');
  return () => {
    const fields = lines.length > 0 && lines.shift()!.split('|');
    return fields && { tw: 'help', usage: fields[0].trim(), purpose: fields[1] };
  };
}
