/** The Audio Unit's tests. On Linux they run on the stand-in for Apple's frameworks in test/au. */
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { PLUGIN_PACKAGES } from '../cli/plugin-bundle.ts';
import { ensureDebianPackages } from './debian.ts';
import { generateHeaders } from './generate/index.ts';
import { tidyBuild } from './native-lint.ts';
import { ROOT, run } from './shell.ts';

const AU_BUILD = join(ROOT, 'build/au');

export async function testAudioUnit(): Promise<void> {
  ensureDebianPackages("the Audio Unit's tests", [...PLUGIN_PACKAGES, 'libplist-dev']);
  await generateHeaders();
  run('cmake', [
    ...['-S', 'native-shell', '-B', AU_BUILD, '-G', 'Ninja', '--log-level=ERROR'],
    ...['-DEVENROOM_AU_TESTS=ON', `-DEVENROOM_BUNDLE_DIR=${AU_BUILD}`],
  ]);
  run('cmake', ['--build', AU_BUILD, '-t', 'au-tests', '-j', String(availableParallelism())]);
  await tidyBuild(AU_BUILD, ['test/au']);
  run(process.execPath, [
    'node_modules/vitest/vitest.mjs',
    'run',
    '-c',
    'test/au/vitest.config.ts',
  ]);
}
