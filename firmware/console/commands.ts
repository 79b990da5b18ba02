/** The console's commands. A long one works in steps, and timers run between the steps. */
import { now } from '#engine';
import { kernel } from '../kernel/boot.ts';
import { setWallTime, wallTime } from '../kernel/clock/time-of-day.ts';
import { setTrim, trimState } from '../kernel/clock/trim.ts';
import { breakCount } from '../kernel/errors.ts';
import { timerCommand } from './control.ts';
import { isoText, localText, parseDate } from './date.ts';
import { parseDecimal, parseDuration } from './duration.ts';
import type { Row } from './format.ts';
import { helpCommand } from './help.ts';
import type { Platform } from './platform.ts';
import { refuse } from './refuse.ts';
import { saveTrim } from './saved-trim.ts';
import { resetStatistics, statsCommand } from './statistics.ts';
import type { Step } from './step.ts';
import { traceCommand } from './trace.ts';

/** Runs a command and returns its row, if it has one, or returns its steps. Throws the cause of a refusal. @seldom */
export function startCommand(command: string, words: string[], platform: Platform): Step | Row | void {
  const count = words.length;
  const rest = words.join(' ').toLowerCase();

  if (command === 'list' ? !count : count === 1 && (command === 'stop' || command === 'restart'))
    return timerCommand(command, words[0]);
  if (command === 'stats' && count < 2) return rest === 'reset' ? resetStatistics() : statsCommand(words[0]);
  if (command === 'uptime' && !count) return { tw: 'uptime', uptime_us: Math.floor(now()) };
  if (command === 'start' && count > 1) {
    // A space before a unit joins it to its number, so that `500 ms 2 s` is two times.
    const times = words
      .slice(1)
      .reduce((text, word) => text + (/^[0-9.+-]/.test(word) ? '\n' : ' ') + word)
      .split('\n');
    if (times.length < 3) {
      const delay = parseDuration(times[0]);
      const period = times[1] ? parseDuration(times[1]) : undefined;
      return period! < 1 ? refuse('a period is at least 1us') : timerCommand(command, words[0], delay, period);
    }
  }
  if (command === 'date') {
    if (count) setWallTime(parseDate(words.join(' ')), now());
    const date = wallTime();
    return { tw: 'date', date: isoText(date), local: localText(date) };
  }
  if (command === 'memory' && !count) {
    // A collection would hold the timers up for 10 ms.
    const memory = platform.process!.memory(false);
    return { tw: 'memory', free_blocks: memory.free, total_blocks: memory.total };
  }
  if (command === 'trim' || (command === 'source' && !count)) {
    const trim = trimState();
    const hal = kernel().hal;
    const health = hal.health ? hal.health() : 'ok';
    if (rest === 'save') {
      saveTrim(trim.ppm, platform);
    } else if (count) {
      const ppm = parseDecimal(rest.replace(/^[+-]/, '').replace(/ *ppm$/, ''));
      if (isNaN(ppm)) refuse('is not a trim like -12.5', rest);
      if (trim.reference) refuse('discipline is setting the trim');
      setTrim(rest.charAt(0) === '-' ? -ppm : ppm);
    }
    return {
      tw: 'source',
      source: hal.name,
      health: health === 'ok' && breakCount() ? 'broken off' : health,
      trim_ppm: Math.round(trim.ppm * 1000) / 1000,
      reference: trim.reference ? trim.reference() : null,
      breaks: breakCount(),
    };
  }
  return command === 'trace' && ['on', 'off', 'dump'].indexOf(rest) >= 0 ? traceCommand(rest) : helpCommand(command);
}
