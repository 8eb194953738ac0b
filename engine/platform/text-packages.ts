// Loads, at their first use, the packages behind regular expressions and digests.
import { createRequire } from 'node:module';
import type * as Legacy from '@noble/hashes/legacy';
import type * as Sha2 from '@noble/hashes/sha2';
import type * as Hexadecimal from '@noble/hashes/utils';
import type * as Re2 from 're2js';

const requirePackage = createRequire(import.meta.url);

export function loadRe2(): typeof Re2 {
  return requirePackage('re2js');
}

export type DigestName = 'md5' | 'sha1' | 'sha256';

/** Gives digests in hexadecimal. The runtime's own are several times faster than the package's, where it has them. */
export function loadDigest(name: DigestName): (input: string | Uint8Array) => string {
  const builtIn = globalThis.process?.getBuiltinModule?.('node:crypto').hash;
  if (builtIn) return (input) => builtIn(name, input);
  const { bytesToHex } = requirePackage('@noble/hashes/utils') as typeof Hexadecimal;
  const digest =
    name === 'sha256'
      ? (requirePackage('@noble/hashes/sha2') as typeof Sha2).sha256
      : (requirePackage('@noble/hashes/legacy') as typeof Legacy)[name];
  return (input) => bytesToHex(digest(input));
}
