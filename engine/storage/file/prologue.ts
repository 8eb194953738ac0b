import { SmewError } from '../../errors/error.js';
import { crc32 } from '../../platform/compression.js';
import { type CipherName, deriveKey, type Encryption, randomBytes } from '../../platform/crypto.js';
import { damagedFile } from './block.js';

export const FORMAT_VERSION = 1;
export const PROLOGUE_LENGTH = 76;

const MAGIC = 'SMEWDB\r\n';
const CIPHERS: readonly (CipherName | undefined)[] = [undefined, 'GCM', 'CTR'];
/** The cost of scrypt for new files: 32 MiB, and about a tenth of a second. */
const KEY_COST = 15;
const GREATEST_KEY_COST = 20;

const AT = { version: 8, cipher: 12, keyCost: 13, salt: 16, keyCheck: 40, checksum: 72 } as const;

export interface Secret {
  readonly key?: string;
  readonly cipher?: CipherName;
}

/** The start of a database file, which never changes. */
export interface Prologue {
  readonly bytes: Uint8Array;
  /** Random, so it also tells this file from every other. */
  readonly salt: Uint8Array;
  readonly encryption: Encryption | undefined;
}

export function newPrologue(path: string, secret: Secret): Prologue {
  const bytes = new Uint8Array(PROLOGUE_LENGTH);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode(MAGIC));
  view.setUint32(AT.version, FORMAT_VERSION, true);
  const salt = randomBytes(AT.keyCheck - AT.salt);
  bytes.set(salt, AT.salt);
  let encryption: Encryption | undefined;
  if (secret.key !== undefined) {
    if (secret.key === '') throw new SmewError('InvalidInput', `The encryption key for "${path}" is empty`);
    const cipher = secret.cipher ?? 'GCM';
    bytes[AT.cipher] = CIPHERS.indexOf(cipher);
    bytes[AT.keyCost] = KEY_COST;
    const { key, check } = derive(secret.key, bytes);
    encryption = { cipher, key };
    bytes.set(check, AT.keyCheck);
  }
  view.setUint32(AT.checksum, crc32(bytes.subarray(0, AT.checksum)), true);
  return { bytes, salt, encryption };
}

export function checkVersion(path: string, version: number): void {
  if (version <= FORMAT_VERSION) return;
  throw new SmewError(
    'IO',
    `"${path}" has format version ${version}, and this Smew reads up to ${FORMAT_VERSION}. Upgrade Smew`,
  );
}

/** Checks that a file is a database that this version can open, with this key. */
export function readPrologue(path: string, bytes: Uint8Array, secret: Secret): Prologue {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const start = String.fromCharCode(...bytes.subarray(0, 16));
  if (!start.startsWith(MAGIC)) throw new SmewError('IO', `"${path}" ${describeForeignFile(start)}`);
  checkVersion(path, view.getUint32(AT.version, true));
  const isSound = view.getUint32(AT.checksum, true) === crc32(bytes.subarray(0, AT.checksum));
  if (
    !isSound ||
    bytes[AT.cipher] >= CIPHERS.length ||
    bytes[AT.keyCost] > GREATEST_KEY_COST ||
    (bytes[AT.cipher] > 0 && bytes[AT.keyCost] === 0)
  ) {
    throw damagedFile(path, 'its header fails its check');
  }
  const salt = bytes.subarray(AT.salt, AT.keyCheck);
  const cipher = CIPHERS[bytes[AT.cipher]];
  const refuse = (reason: string): never => {
    throw new SmewError('InvalidInput', `Cannot open "${path}": ${reason}`);
  };
  if (!cipher) {
    if (secret.key !== undefined)
      refuse('a key was given, but it is not encrypted. To encrypt it, use COPY FROM DATABASE');
    return { bytes, salt, encryption: undefined };
  }
  if (secret.cipher && secret.cipher !== cipher) refuse(`it is encrypted with ${cipher}, not ${secret.cipher}`);
  const { key, check } = derive(
    secret.key ?? refuse('it is encrypted. Give its key as ENCRYPTION_KEY or encryptionKey'),
    bytes,
  );
  if (check.some((byte, i) => byte !== bytes[AT.keyCheck + i])) refuse('the encryption key is wrong');
  return { bytes, salt, encryption: { cipher, key } };
}

/**
 * One half of the derived bytes is the key. The other is stored, to tell a wrong key from a damaged file. The salt is
 * all that comes before it in the prologue, so that nobody without the key can turn GCM into CTR.
 */
function derive(passphrase: string, prologue: Uint8Array): { key: Uint8Array; check: Uint8Array } {
  const derived = deriveKey(passphrase.normalize('NFC'), prologue.subarray(0, AT.keyCheck), prologue[AT.keyCost], 64);
  return { key: Uint8Array.from(derived.subarray(0, 32)), check: derived.subarray(32) };
}

function describeForeignFile(start: string): string {
  if (start.slice(8, 12) === 'DUCK') {
    return 'is a DuckDB file, and Smew has its own format. Run EXPORT DATABASE in DuckDB, and IMPORT DATABASE here';
  }
  if (start.startsWith('SQLite format 3'))
    return 'is a SQLite file, which Smew cannot open. Export its tables as CSV and read those';
  return "is not a Smew database. To query a data file, name it in FROM: SELECT * FROM 'file.csv'";
}
