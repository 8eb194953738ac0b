// Loads, at their first use, the packages behind regular expressions and digests.
import { createRequire } from 'node:module';
import type * as Legacy from '@noble/hashes/legacy';
import type * as Sha2 from '@noble/hashes/sha2';
import type * as Re2 from 're2js';

const requirePackage = createRequire(import.meta.url);

export function loadRe2(): typeof Re2 {
  return requirePackage('re2js');
}

export type DigestName = 'md5' | 'sha1' | 'sha256';

export function loadDigest(name: DigestName): (bytes: Uint8Array) => Uint8Array {
  if (name === 'sha256') return (requirePackage('@noble/hashes/sha2') as typeof Sha2).sha256;
  return (requirePackage('@noble/hashes/legacy') as typeof Legacy)[name];
}
