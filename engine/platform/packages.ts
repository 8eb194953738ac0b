// Loads, at their first use and without waiting, the packages that are too slow to import at start-up.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as Arrow from 'apache-arrow';

const requirePackage = createRequire(import.meta.url);

export function loadArrow(): typeof Arrow {
  return requirePackage('apache-arrow');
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
