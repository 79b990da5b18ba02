import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const entries = fileURLToPath(new URL('entries', import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^tickwork$/, replacement: `${entries}/index.ts` },
      { find: /^tickwork\/(\w+)$/, replacement: `${entries}/$1.ts` },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    // Limits for a hung test only. Nothing asserts on host speed.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
