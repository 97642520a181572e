/** The tests of the engine and the plugin, run on their Windows builds, and those for Windows alone. */
import { defineConfig } from 'vitest/config';
import { COMMON } from '../../vitest.config.ts';

export default defineConfig({
  test: {
    ...COMMON,
    include: ['test/{engine,plugin}/*.test.ts', 'test/windows/*.port.ts'],
    globalSetup: 'test/windows/setup.ts',
  },
});
