/** The console's commands. A long one works in steps, and timers run between the steps. */
import { critical, hal, now } from '../kernel/core.ts';
import type { Detail } from '../kernel/core.ts';
import { detailAt, idOf, slotCount } from '../kernel/inspect.ts';
import { handleAt } from '../kernel/queue.ts';
import { setWallTime, timeOfDay } from '../kernel/time-of-day.ts';
import { uptime } from '../kernel/timers.ts';
import { getTrim, setTrim, trimState } from '../kernel/trim.ts';
import { changeTimer, timerRow } from './control.ts';
import { parseDate } from './date.ts';
import { parseDecimal, parseDuration } from './duration.ts';
import type { Row } from './format.ts';
import type { Platform } from './platform.ts';
import { saveTrim } from './saved-trim.ts';
import { resetStatistics, statisticsRow } from './statistics.ts';
import { setRecording, startTrace, traceRow } from './trace.ts';
import { joinUnits } from './words.ts';
import type { Word } from './words.ts';

/** Does step number `index` of a command, and returns whether there are more. */
export type Step = (index: number) => boolean;
type Emit = (row: Row) => void;

/** Usage and purpose. It is built only when it is needed, as a string in flash costs no RAM. */
export function helpLines(): string[] {
  return (
    'help|this list; add --json to any command' +
    '\nuptime|time since boot' +
    '\ndate [ISO-TIME]|show or set the time of day' +
    '\nlist|every timer' +
    '\nstats [NAME/reset]|expiries, lateness, callback time' +
    '\nstart NAME DELAY [PERIOD]|retime a timer, by name or id' +
    '\nstop NAME|hold a timer' +
    '\nrestart NAME|count its time again' +
    '\nsource|tick source, health and trim' +
    '\ntrim PPM/save|correct the clock' +
    '\ntrace on/off/dump|the last 100 expiries'
  ).split('\n');
}

function isCalled(word: Word, name: unknown, id: unknown): boolean {
  return word.text === name || (!word.quoted && (word.text === '' + id || word.text === '#' + id));
}

/** Visits one slot a step, and calls `done` after the last. */
function scanTimers(visit: (timer: number, detail: Detail) => void, done?: () => void): Step {
  return (slot) => {
    critical(() => {
      const detail = detailAt(slot);
      if (detail) visit(handleAt(slot), detail);
    });
    if (slot < slotCount()) return true;
    if (done) done();
    return false;
  };
}

function changeCommand(command: string, name: Word, times: number[], emit: Emit): Step {
  if (times[1] < 1) throw new Error('a period must be at least 1us');
  let found: { timer: number; detail: Detail } | undefined;
  return scanTimers(
    (timer, detail) => {
      if (!isCalled(name, detail.name, idOf(timer))) return;
      if (found) throw new Error('timers #' + idOf(found.timer) + ' and #' + idOf(timer) + ' both match: use an id');
      found = { timer, detail };
    },
    () => {
      if (!found) throw new Error('no timer ' + JSON.stringify(name.text));
      emit(changeTimer(found.timer, found.detail, command, times[0], times[1]));
    },
  );
}

function statsCommand(name: Word | undefined, emit: Emit): Step {
  let shown = false;
  return (index) => {
    const row = statisticsRow(index);
    if (!row && name && !shown) throw new Error('no statistics for ' + JSON.stringify(name.text));
    if (row && (!name || isCalled(name, row.name, row.id))) {
      shown = true;
      emit(row);
    }
    return !!row;
  };
}

/** Recording pauses meanwhile, or a fast timer would overwrite the ring ahead of a slow line. */
function dumpCommand(emit: Emit): Step {
  const wasRecording = setRecording(false);
  return (index) => {
    const row = traceRow(index);
    if (row) emit(row);
    else setRecording(wasRecording);
    return !!row;
  };
}

function parsePpm(text: string): number {
  const signed = /^[+-]/.test(text);
  const ppm = parseDecimal(text.slice(signed ? 1 : 0, text.slice(-3) === 'ppm' ? -3 : text.length));
  if (isNaN(ppm)) throw new Error(JSON.stringify(text) + ' is not a trim like -12.5');
  return text.charAt(0) === '-' ? -ppm : ppm;
}

/** Runs a command, or returns its steps. Throws an error that names the cause of a refusal. */
export function startCommand(command: string, words: Word[], emit: Emit, platform: Platform): Step | void {
  const texts = words.map((word) => word.text);
  const rest = joinUnits(texts).join(' ').toLowerCase();
  const bare = !words.length;
  const trim = trimState();

  if (command === 'help' && bare) {
    return (index) => {
      const line = helpLines()[index];
      if (line) emit({ tw: 'help', usage: line.split('|')[0], purpose: line.split('|')[1] });
      return !!line;
    };
  }
  if (command === 'uptime' && bare) return emit({ tw: 'uptime', uptime_us: uptime() });
  if (command === 'date') {
    if (!bare) setWallTime(parseDate(texts.join(' ')), now());
    return emit({ tw: 'date', date: timeOfDay().toISOString() });
  }
  if (command === 'list' && bare) return scanTimers((timer, detail) => emit(timerRow(timer, detail)));
  if (command === 'stats' && rest === 'reset' && !words[0].quoted) return critical(resetStatistics);
  if (command === 'stats' && words.length < 2) return statsCommand(words[0], emit);
  if ((command === 'stop' || command === 'restart') && words.length === 1) return changeCommand(command, words[0], [], emit);
  if (command === 'start' && words.length > 1) {
    const times = joinUnits(texts.slice(1)).map((text) => parseDuration(text));
    if (times.length < 3) return changeCommand(command, words[0], times, emit);
  }
  if (command === 'trim' || (command === 'source' && bare)) {
    if (rest === 'save') saveTrim(platform);
    else if (!bare && trim.reference) throw new Error('discipline is setting the trim');
    else if (!bare) setTrim(parsePpm(rest));
    return emit({
      tw: 'source',
      source: hal.name,
      health: hal.health ? hal.health() : 'ok',
      trim_ppm: Math.round(getTrim() * 1000) / 1000,
      reference: trim.reference ? trim.reference() : null,
    });
  }
  if (command === 'trace' && rest === 'on') return critical(startTrace);
  if (command === 'trace' && rest === 'off') return void setRecording(false);
  if (command === 'trace' && rest === 'dump') return dumpCommand(emit);

  const usage = helpLines().filter((line) => line.split('|')[0].split(' ')[0] === command)[0];
  throw new Error(usage ? 'usage: ' + usage.split('|')[0] : 'unknown command ' + JSON.stringify(command) + ': try help');
}
