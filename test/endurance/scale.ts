/** `npm run endurance` runs these tests at full size, and `npm test` at a size that is quick. */
export function scaled(full: number, quick: number): number {
  return import.meta.env.MODE === 'endurance' ? full : quick;
}

export function reportFigures(text: string): void {
  if (import.meta.env.MODE === 'endurance') console.log(text);
}
