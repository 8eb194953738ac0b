import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Plugin } from 'rolldown';

const PLATFORM = resolve('engine/platform');
const TWINS = join(PLATFORM, 'browser');

/** Builds with each file of `engine/platform/browser` in place of its namesake, and refuses what a page lacks. */
export const browserPlatform: Plugin = {
  name: 'browser-platform',
  resolveId(path, importer) {
    if (importer === undefined) return undefined;
    if (path.startsWith('node:'))
      this.error(`A browser has no ${path}. Add engine/platform/browser/${basename(importer)}`);
    const twin = join(TWINS, basename(path).replace(/\.js$/, '.ts'));
    return dirname(resolve(dirname(importer), path)) === PLATFORM && existsSync(twin) ? twin : undefined;
  },
};
