import { fileURLToPath } from 'node:url';
import { defineConfig, type ViteUserConfig } from 'vitest/config';

const entries = fileURLToPath(new URL('entries', import.meta.url));
const ALL_TESTS = 'test/**/*.test.ts';
const LONG_RUNS = 'test/**/*.long.test.ts';
/** These run the kernel only in a sandbox or on a board, so they leave no state behind in a worker. */
const TOOL_TESTS = ['test/{boards,device,docs,examples}/*.test.ts', 'test/tools/!(console)/**/*.test.ts'];

const hasFirmware = Object.entries(process.env).some(([name, value]) => name.startsWith('ESPRUINO_') && value);

function testsOf(test: ViteUserConfig['test']): ViteUserConfig {
  return {
    resolve: {
      alias: [
        { find: /^tickwork$/, replacement: `${entries}/index.ts` },
        { find: /^tickwork\/(\w+)$/, replacement: `${entries}/$1.ts` },
      ],
    },
    // Limits for a hung test only. Nothing asserts on host speed.
    test: { testTimeout: 300_000, hookTimeout: 300_000, ...test },
  };
}

/** Uses every core. The tests of the tools share their workers, which then load and warm up the build only once. */
const QUICK_RUN = testsOf({
  maxWorkers: '100%',
  projects: [
    testsOf({ name: 'tools', include: TOOL_TESTS, exclude: [LONG_RUNS], isolate: false, unstubEnvs: true }),
    testsOf({ name: 'kernel', include: [ALL_TESTS], exclude: [LONG_RUNS, ...TOOL_TESTS] }),
  ],
});

export default defineConfig(({ mode }) => {
  if (mode !== 'test') return testsOf({ include: [mode === 'long' ? LONG_RUNS : ALL_TESTS], exclude: [] });
  // Boards are paced by the host's clock, so a run with real firmware keeps Vitest's default of one core to spare.
  return hasFirmware ? testsOf({ include: [ALL_TESTS], exclude: [LONG_RUNS] }) : QUICK_RUN;
});
