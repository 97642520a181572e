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

/** These stub nothing, so they share workers, and the DSP is loaded and compiled only once. */
const PLAIN = 'test/{cli,docs,engine,export,files,unit}/*.test.ts';

export default defineConfig({
  test: {
    ...COMMON,
    projects: [
      {
        extends: true,
        test: {
          name: 'isolated',
          include: ['test/**/*.test.ts'],
          exclude: [...configDefaults.exclude, PLAIN],
        },
      },
      { extends: true, test: { name: 'plain', include: [PLAIN], isolate: false } },
    ],
  },
});
