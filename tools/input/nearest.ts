import { distance } from 'fastest-levenshtein';

/** Two neighbouring letters that are swapped count as one slip, and not as two. */
function slipsBetween(typed: string, meant: string): number {
  const swaps = Array.from({ length: Math.max(0, typed.length - 1) }, (_, index) => {
    return typed.slice(0, index) + typed[index + 1] + typed[index] + typed.slice(index + 2);
  });
  return Math.min(distance(typed, meant), ...swaps.map((swapped) => 1 + distance(swapped, meant)));
}

/** The candidate that `word` is most likely a typing error for, if any is close. Case is ignored. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const typed = word.toLowerCase();
  const mostSlips = Math.max(1, Math.floor(typed.length / 3));
  const [best] = candidates
    .map((candidate) => ({ candidate, slips: slipsBetween(typed, candidate.toLowerCase()) }))
    .filter(({ candidate, slips }) => slips <= mostSlips && slips < candidate.length)
    .sort((one, other) => one.slips - other.slips);
  return (
    best?.candidate ?? candidates.find((candidate) => typed.length > 2 && candidate.toLowerCase().startsWith(typed))
  );
}
