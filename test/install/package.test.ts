/** The npm package, installed in a temporary folder by each route. */
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { thirdPartyLicences } from '../../scripts/licences.ts';
import { ON_LINUX } from '../plugin/support.ts';
import { RUNS_COSTLY } from '../support/costly.ts';
import { ROOT, scratchFolders } from '../support/folders.ts';
import {
  copyOfSources,
  expectApi,
  expectDesignAndRender,
  expectEditor,
  expectPlugin,
  run,
} from './support.ts';

const scratch = scratchFolders();
/** Installing and compiling take minutes on a loaded machine. */
const PATIENCE_MS = 1_200_000;

/** Packs what `npm test` has just built. The routes from git build their own. */
function tarball() {
  const copy = copyOfSources(scratch());
  for (const built of ['dist', 'build/generated', 'build/Evenroom.vst3']) {
    fs.cpSync(join(ROOT, built), join(copy, built), { recursive: true });
  }
  fs.writeFileSync(join(copy, 'build/THIRD-PARTY-LICENCES.txt'), thirdPartyLicences());
  const name = run(copy, ['npm', 'pack', '--ignore-scripts', '--silent']).trim().split('\n').at(-1);
  return join(copy, name);
}

function gitUrl() {
  const copy = copyOfSources(scratch());
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid'];
  run(copy, ['git', 'init', '-q']);
  run(copy, ['git', 'add', '.']);
  run(copy, ['git', ...identity, 'commit', '-q', '--no-gpg-sign', '-m', 'Test']);
  return `git+file://${copy}`;
}

const ROUTES = [
  { route: 'npm pack, with no script run', source: tarball, flags: ['--ignore-scripts'] },
  { route: 'a git URL', source: gitUrl, flags: [] },
  { route: 'a git URL, globally', source: gitUrl, flags: ['--global', '--install-links'] },
  { route: 'a git URL, with no script run', source: gitUrl, flags: ['--ignore-scripts'] },
];
/** Each route from git builds everything once more. */
const RUNS_GIT = RUNS_COSTLY || Boolean(process.env.EVENROOM_ALL_INSTALLS);

for (const { route, source, flags } of ROUTES) {
  const isSkipped = !ON_LINUX || (source === gitUrl && !RUNS_GIT);
  describe.skipIf(isSkipped)(`installed from ${route}`, { timeout: PATIENCE_MS }, () => {
    const isGlobal = flags.includes('--global');
    const isBuilt = source === tarball;
    let project, command;

    beforeAll(() => {
      project = scratch();
      fs.writeFileSync(join(project, 'package.json'), '{}');
      run(project, ['npm', 'install', ...flags, '--prefix', project, source()]);
      command = join(project, isGlobal ? 'bin' : 'node_modules/.bin', 'evenroom');
      expectDesignAndRender(command, project);
    }, PATIENCE_MS);

    test('design and render have worked, with no build tool left and no test shipped', () => {
      const names = fs.readdirSync(project, { recursive: true });
      expect(
        names.filter((name) => /node_modules\/(typescript|vite|evenroom\/test)$/.test(name)),
      ).toEqual([]);
      expect(names.filter((name) => name.endsWith('THIRD-PARTY-LICENCES.txt'))).toHaveLength(1);
    });

    test('ui serves the editor', () => expectEditor(command, project));

    test.skipIf(isGlobal)('the API is typed, and its example runs', () => expectApi(project));

    test(`install ${isBuilt ? 'copies' : 'compiles'} a plugin that plays`, async () => {
      // Unoptimised, which takes half the time.
      const printed = run(project, [command, 'install', '--to', 'vst3'], {
        CMAKE_BUILD_TYPE: 'None',
      });
      expect(printed.includes('Compiling')).toBe(!isBuilt);
      await expectPlugin(join(project, 'vst3/Evenroom.vst3'));
    });

    test.runIf(isBuilt)(
      'with no fitting binary and no compiler, install says what it needs',
      () => {
        const contents = join(project, 'node_modules/evenroom/build/Evenroom.vst3/Contents');
        const own = fs.readdirSync(contents).find((name) => name.endsWith('-linux'));
        fs.renameSync(join(contents, own), join(contents, 'another-linux'));
        const options = { cwd: project, encoding: 'utf8', env: { PATH: scratch() } };
        const { status, stderr } = spawnSync(
          process.execPath,
          [command, 'install', '--to', 'vst3'],
          options,
        );
        expect(status).toBe(1);
        expect(stderr).toMatch(/cmake is not installed[^]*apt-get install g\+\+/);
        expect(fs.readdirSync(join(project, 'vst3'))).toEqual(['Evenroom.vst3']);
      },
    );
  });
}
