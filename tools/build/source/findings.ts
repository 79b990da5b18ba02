import { BuildError, describe, type Place } from '../errors.ts';

/** Something in a source file that may not do on Espruino what it seems to. */
export interface Finding {
  /**
   * - `impossible`: the build cannot make it run.
   * - `missing`: it uses a built-in that Espruino lacks, and throws if it is reached.
   * - `quirk`: it runs, but not as the standard says.
   * - `doubtful`: it is probably a mistake.
   */
  kind: 'impossible' | 'missing' | 'quirk' | 'doubtful';
  reason: string;
  /** What is missing, as `Map`, `Math.cbrt` or `.flat`. The finding lapses if the program defines that, or tests for it. */
  needs?: string;
}

export type PlacedFinding = Finding & { place: Place };

/**
 * Who wrote a file, and for what.
 * - `standard`: the user's module or TypeScript, which is held to the standard.
 * - `espruino`: the user's plain script, which was written for Espruino as it is.
 * - `foreign`: a driver or a package, which the user cannot be asked to change, and of which only a part may run.
 */
export type Origin = 'standard' | 'espruino' | 'foreign';

export interface FileReport {
  origin: Origin;
  findings: PlacedFinding[];
  /** The missing built-ins that the file defines or tests for, named as in `needs`. */
  provides: string[];
}

const refusedKinds: Record<Origin, Finding['kind'][]> = {
  standard: ['impossible', 'missing', 'quirk'],
  espruino: ['impossible', 'missing'],
  foreign: ['impossible'],
};

/** Throws at the first finding that is an error for its file, and returns the others as warnings. */
export function judge(reports: FileReport[]): string[] {
  const provided = new Set(reports.flatMap(({ provides }) => provides));
  return reports.flatMap(({ origin, findings }) => {
    const standing = findings.filter(({ needs }) => needs === undefined || !provided.has(needs));
    const refused = standing.find(({ kind }) => refusedKinds[origin].includes(kind));
    if (refused) throw new BuildError(refused.reason, refused.place);
    const isFirst = (finding: Finding): boolean => standing.find(({ reason }) => reason === finding.reason) === finding;
    const shown = origin === 'foreign' ? standing.filter(isFirst) : standing;
    return shown.map(({ reason, place }) => describe(reason, place));
  });
}
