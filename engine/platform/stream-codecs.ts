// Decompressors that work piece by piece. Node's own do so only asynchronously.
import { createRequire } from 'node:module';
import type * as Fzstd from 'fzstd';
import type * as Pako from 'pako';

const requirePackage = createRequire(import.meta.url);

export function loadPako(): typeof Pako {
  return requirePackage('pako') as typeof Pako;
}

export function loadFzstd(): typeof Fzstd {
  return requirePackage('fzstd') as typeof Fzstd;
}
