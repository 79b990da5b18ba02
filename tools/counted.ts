/** A count with its noun, as in "1 expiry" or "5,184,000 expiries". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? singular : plural}`;
}
