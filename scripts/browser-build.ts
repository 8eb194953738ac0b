import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Plugin } from 'esbuild';

const PLATFORM = resolve('engine/platform');
const TWINS = join(PLATFORM, 'browser');

/** Builds with each file of `engine/platform/browser` in place of its namesake, and refuses what a page lacks. */
export const browserPlatform: Plugin = {
  name: 'browser-platform',
  setup(build) {
    build.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => {
      const twin = join(TWINS, basename(path).replace(/\.js$/, '.ts'));
      return dirname(resolve(resolveDir, path)) === PLATFORM && existsSync(twin) ? { path: twin } : undefined;
    });
    build.onResolve({ filter: /^node:/ }, ({ path, importer }) => ({
      errors: [{ text: `A browser has no ${path}. Add engine/platform/browser/${basename(importer)}` }],
    }));
  },
};
