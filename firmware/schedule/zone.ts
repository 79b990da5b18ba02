/** Espruino has no event for a change of time zone, so the two calls that make one are wrapped. */
import { onShutdown } from './kernel.ts';
import type { Platform } from './platform.ts';

/** Calls `listener` after each `E.setTimeZone` and `E.setDST`, until this kernel ends. @seldom */
export function onZoneChange(platform: Platform, listener: () => void): void {
  const utilities = platform.E;
  if (!utilities) return;
  ['setTimeZone', 'setDST'].forEach((name) => {
    const original = utilities[name] as (() => void) | undefined;
    if (!original) return;
    utilities[name] = function (): void {
      // eslint-disable-next-line prefer-rest-params
      original.apply(utilities, arguments as unknown as []);
      listener();
    };
    onShutdown(() => (utilities[name] = original));
  });
}
