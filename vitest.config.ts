import { join } from 'node:path';
import { configDefaults, defineConfig } from 'vitest/config';

export const COMMON = {
  // Only a hang should reach these: no test asserts on time.
  testTimeout: 300_000,
  hookTimeout: 300_000,
  maxWorkers: '100%',
  // No test may see the real user's presets or studio default.
  env: { EVENROOM_USER_FOLDER: join(import.meta.dirname, 'build/test-user-folder') },
};

/** A test that stubs a global or the environment belongs here, and gets a worker to itself. */
const STUBBING = ['test/{au,conformance,install}/*.test.ts', 'test/plugin/studio-default.test.ts'];

export default defineConfig({
  test: {
    ...COMMON,
    projects: [
      { extends: true, test: { name: 'isolated', include: STUBBING } },
      {
        extends: true,
        test: {
          name: 'shared',
          include: ['test/**/*.test.ts'],
          exclude: [...configDefaults.exclude, ...STUBBING],
          // The DSP is loaded and compiled once for each worker, not for each file.
          isolate: false,
        },
      },
    ],
  },
});
