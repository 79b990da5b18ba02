import { expect } from 'vitest';

/** The status of each check in a report. The clock's rate is left out, because it depends on the host's speed. */
export function statuses(report: string): Record<string, string> {
  const rows = [...report.matchAll(/^(\w+) +(\S+(?: \S+)?) {2}/gm)].map(([, status, title]) => [title, status]);
  expect(report).toMatch(/^(ok|warn) +clock rate +[\d.]+ % (faster|slower)/m);
  return Object.fromEntries(rows.filter(([title]) => title !== 'clock rate'));
}

export const ALL_OK = {
  'native queue': 'ok',
  delays: 'ok',
  'fractional period': 'ok',
  'waking up': 'ok',
  tasks: 'ok',
  setTime: 'ok',
  'native timer': 'ok',
};
