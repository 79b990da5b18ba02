import { boot } from 'tickwork';
import { createMockHal } from 'tickwork/testing';

/** Boots a fresh kernel on a mock HAL. `errors` collects what reaches `onError`. */
export function bootMock(halOptions = {}, options = {}) {
  const hal = createMockHal(halOptions);
  const errors: { error: unknown; name?: string }[] = [];
  boot(hal, { onError: (error, name) => errors.push({ error, name }), ...options });
  return { hal, errors };
}
