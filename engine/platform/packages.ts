// Loads, at their first use and without waiting, the packages that are too slow to import at start-up.
import { readFileSync } from 'node:fs';
import { createRequire, Module } from 'node:module';
import { join } from 'node:path';
import type * as Arrow from 'apache-arrow';

const requirePackage = createRequire(import.meta.url);

let arrow: typeof Arrow | undefined;

/** The copy of Arrow that the user's program has, since its writers give no rows for a table from its other copy. */
export function loadArrow(): typeof Arrow {
  if (arrow) return arrow;
  const commonJs = requirePackage.resolve('apache-arrow');
  const isProgramCommonJs = requirePackage.main !== undefined && commonJs in requirePackage.cache;
  // Node can load an ES module without waiting from 20.19.
  const canRequireModules = (process.features as { require_module?: boolean }).require_module;
  const loaded =
    canRequireModules && !isProgramCommonJs
      ? requireModule(commonJs.replace(/\.js$/, '.mjs'))
      : requirePackage(commonJs);
  return (arrow = loaded as typeof Arrow);
}

/** What `require` does for an ES module, without the hooks by which runners such as tsx make a second copy of it. */
function requireModule(path: string): unknown {
  const module = new Module(path) as Module & { _compile(source: string, path: string, format: 'module'): void };
  try {
    module._compile(readFileSync(path, 'utf8'), path, 'module');
    return module.exports;
  } catch {
    return requirePackage(path);
  }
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
