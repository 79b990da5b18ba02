import { UserError } from '../errors.ts';
import { changesBetween, findZone, MINUTES_A_DAY, type Zone } from './offsets.ts';
import { argumentsOf, clockText, commonRule, describeRule } from './rule.ts';

/** In this many years every date falls on every weekday, so only the true rule fits them all. */
const YEARS = 12;

function offsetText(offset: number): string {
  return `UTC${offset < 0 ? '-' : '+'}${clockText(Math.abs(offset))}`;
}

/** `E.setDST` ignores its zone when it is given no summer time, so such a zone needs the other call. */
function fixedCall(offset: number): string {
  return `E.setTimeZone(${offset / 60});`;
}

function irregular(zone: Zone, now: number, nextChange: number): UserError {
  const day = new Date(nextChange * 60_000).toISOString().slice(0, 10);
  return new UserError(
    `${zone.name} does not change its clocks by a yearly rule, which is all that E.setDST can hold. ` +
      `Until ${day}, this is right: ${fixedCall(zone.offsetAt(now))}`,
  );
}

/** The JavaScript that gives a board the local time of the zone `name` from `today` on, with a comment that explains it. */
export function zoneScript(name: string, today: Date): string {
  const zone = findZone(name.trim());
  const now = Math.floor(today.getTime() / 60_000);
  const changes = changesBetween(zone, now, now + YEARS * 366 * MINUTES_A_DAY);
  if (changes.length === 0) {
    return `// ${zone.name} is ${offsetText(zone.offsetAt(now))} all year.\n${fixedCall(zone.offsetAt(now))}`;
  }

  const offsets = new Set(changes.flatMap(({ before, after }) => [before, after]));
  const [winter, summer] = [Math.min(...offsets), Math.max(...offsets)];
  const start = commonRule(changes.filter(({ after }) => after === summer));
  const end = commonRule(changes.filter(({ after }) => after === winter));
  if (!start || !end || offsets.size > 2 || changes.length < 2 * YEARS) throw irregular(zone, now, changes[0].time);
  return [
    `// ${zone.name} is ${offsetText(winter)}, and ${offsetText(summer)} in summer time, which runs`,
    `// from ${describeRule(start)} to ${describeRule(end)}.`,
    `E.setDST(${[summer - winter, winter, ...argumentsOf(start), ...argumentsOf(end)].join(', ')});`,
  ].join('\n');
}
