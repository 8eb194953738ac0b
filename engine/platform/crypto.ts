import { createRequire } from 'node:module';

export type CipherName = 'GCM' | 'CTR';

/** An AES key of 16, 24 or 32 bytes with its mode. Plain data, so that it can go to other threads. */
export interface Encryption {
  readonly cipher: CipherName;
  readonly key: Uint8Array;
}

const NONCE_LENGTHS: Readonly<Record<CipherName, number>> = { GCM: 12, CTR: 16 };
const TAG_LENGTH = 16;

let loaded: typeof import('node:crypto') | undefined;

/** Loaded on first use, to keep it off the start-up path. */
function crypto(): typeof import('node:crypto') {
  return (loaded ??= createRequire(import.meta.url)('node:crypto') as typeof import('node:crypto'));
}

function aes<Mode extends 'gcm' | 'ctr'>(key: Uint8Array, mode: Mode): `aes-${128 | 192 | 256}-${Mode}` {
  return `aes-${(8 * key.length) as 128 | 192 | 256}-${mode}`;
}

export function randomBytes(length: number): Uint8Array {
  return crypto().randomBytes(length);
}

/** scrypt with N = 2^cost, r = 8 and p = 1. */
export function deriveKey(passphrase: string, salt: Uint8Array, cost: number, length: number): Uint8Array {
  return crypto().scryptSync(passphrase, salt, length, { N: 2 ** cost, r: 8, p: 1, maxmem: 2 ** (cost + 11) });
}

/** Gives a fresh random nonce, the ciphertext and, under GCM, a tag that also covers `context`. */
export function encrypt({ cipher, key }: Encryption, plain: Uint8Array, context: Uint8Array): Uint8Array {
  const nonce = randomBytes(NONCE_LENGTHS[cipher]);
  if (cipher === 'CTR')
    return Buffer.concat([nonce, crypto().createCipheriv(aes(key, 'ctr'), key, nonce).update(plain)]);
  const gcm = crypto().createCipheriv(aes(key, 'gcm'), key, nonce).setAAD(context);
  return Buffer.concat([nonce, gcm.update(plain), gcm.final(), gcm.getAuthTag()]);
}

/** Undoes `encrypt`. Under GCM, gives nothing if the bytes or the context are not what was encrypted. */
export function decrypt({ cipher, key }: Encryption, sealed: Uint8Array, context: Uint8Array): Uint8Array | undefined {
  const start = NONCE_LENGTHS[cipher];
  const end = sealed.length - (cipher === 'GCM' ? TAG_LENGTH : 0);
  if (end < start) return undefined;
  const nonce = sealed.subarray(0, start);
  const body = sealed.subarray(start, end);
  if (cipher === 'CTR') return crypto().createDecipheriv(aes(key, 'ctr'), key, nonce).update(body);
  const gcm = crypto().createDecipheriv(aes(key, 'gcm'), key, nonce).setAAD(context).setAuthTag(sealed.subarray(end));
  const plain = gcm.update(body);
  try {
    gcm.final();
    return plain;
  } catch {
    return undefined;
  }
}
