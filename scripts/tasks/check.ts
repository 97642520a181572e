/** The checks of `typescript`, or of `native`, which needs a tree that is built with its tests. */
import { lintNative } from '../native-lint.ts';
import { task } from '../shell.ts';
import { lintTypeScript } from '../typescript.ts';

await task(process.argv[2] === 'native' ? () => lintNative() : lintTypeScript);
