// Loads, at their first use and without waiting, the packages that are too slow to import at start-up.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as Arrow from 'apache-arrow';

const requirePackage = createRequire(import.meta.url);

let arrow: typeof Arrow | undefined;

/**
 * Arrow's ES module, where Node can load one at once (from 20.19). That is the copy which a user's `import` gets, and
 * Arrow's writers do not work on tables from its CommonJS copy.
 */
export function loadArrow(): typeof Arrow {
  if (arrow) return arrow;
  const commonJs = requirePackage.resolve('apache-arrow');
  const canRequireModules = (process.features as { require_module?: boolean }).require_module;
  return (arrow = requirePackage(canRequireModules ? commonJs.replace(/\.js$/, '.mjs') : commonJs) as typeof Arrow);
}

export interface Decompressors {
  lz4(frame: Uint8Array): Uint8Array;
  zstd(frame: Uint8Array): Uint8Array;
}

export const decompressors: Decompressors = {
  lz4: (frame) => requirePackage('lz4js').decompress(frame),
  zstd: (frame) => requirePackage('fzstd').decompress(frame),
};

/** danfo.js, if it is installed beside Smew or in the working folder. */
export function loadDanfo(): { DataFrame: unknown } | undefined {
  for (const require of [requirePackage, createRequire(join(process.cwd(), 'index.js'))]) {
    try {
      require.resolve('danfojs-node');
    } catch {
      continue;
    }
    return require('danfojs-node');
  }
  return undefined;
}
