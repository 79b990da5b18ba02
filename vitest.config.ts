import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const entries = fileURLToPath(new URL('entries', import.meta.url));
const LONG_RUNS = 'test/**/*.long.test.ts';

export default defineConfig(({ mode }) => ({
  resolve: {
    alias: [
      { find: /^tickwork$/, replacement: `${entries}/index.ts` },
      { find: /^tickwork\/(\w+)$/, replacement: `${entries}/$1.ts` },
    ],
  },
  test: {
    // Long runs are left to `npm run test:long`.
    include: [mode === 'long' ? LONG_RUNS : 'test/**/*.test.ts'],
    exclude: mode === 'test' ? [LONG_RUNS] : [],
    // Limits for a hung test only. Nothing asserts on host speed.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
}));
