import { SmewError } from '../../errors/error.js';
import { crc32, deflate, inflate } from '../../platform/compression.js';
import { decrypt, encrypt, type Encryption } from '../../platform/crypto.js';
import type { OpenFile } from '../../platform/files.js';
import { ByteReader, ByteWriter } from './bytes.js';

/** Where a block is, and a check of its contents. Whatever points to a block vouches for it in this way. */
export interface BlockReference {
  readonly offset: number;
  readonly length: number;
  readonly check: number;
}

export function writeReference(writer: ByteWriter, { offset, length, check }: BlockReference): void {
  writer.count(offset);
  writer.count(length);
  writer.count(check);
}

export function readReference(reader: ByteReader): BlockReference {
  return { offset: reader.count(), length: reader.count(), check: reader.count() };
}

/** An open database file, as far as reading blocks needs it. */
export interface BlockSource {
  readonly path: string;
  readonly file: OpenFile;
  readonly encryption: Encryption | undefined;
}

export function readBlock({ path, file, encryption }: BlockSource, { offset, length, check }: BlockReference): ByteReader {
  const stored = new Uint8Array(length);
  const isWhole = file.read(stored, offset) === length && checkOf(stored, encryption) === check;
  const plain = isWhole && (encryption ? decrypt(encryption, stored, contextOf(offset)) : stored);
  if (!plain) throw damagedFile(path, `the block at byte ${offset} fails its check`);
  const reader = new ByteReader(new Uint8Array(plain.buffer, plain.byteOffset, plain.length));
  const inflatedLength = reader.count();
  if (inflatedLength === 0) return reader;
  const inflated = inflate(reader.raw(), inflatedLength);
  return new ByteReader(new Uint8Array(inflated.buffer, inflated.byteOffset, inflated.length));
}

export function damagedFile(path: string, detail: string): SmewError {
  return new SmewError('IO', `"${path}" is damaged: ${detail}. Restore it from a backup`);
}

const PROBE_LENGTH = 4096;
/** Inflating takes time at each reading, so it must save at least a quarter. */
const WORTHWHILE_SHARE = 0.75;

/** The contents of a block, deflated if a sample of them shows that this pays. */
export function compressBlock(contents: Uint8Array): Uint8Array {
  const middle = contents.length >> 1;
  const probe = contents.subarray(middle, middle + PROBE_LENGTH);
  const pays = contents.length > PROBE_LENGTH && deflate(probe).length < WORTHWHILE_SHARE * probe.length;
  const body = pays ? deflate(contents) : contents;
  const writer = new ByteWriter(body.length + 8);
  writer.count(pays ? contents.length : 0);
  writer.raw(body);
  return writer.finish();
}

/** The most that encryption adds to a block. */
export const SEAL_LENGTH = 28;

/** The bytes to store at `offset`, and the reference to them. */
export function sealBlock(
  compressed: Uint8Array,
  offset: number,
  encryption: Encryption | undefined,
): { stored: Uint8Array; reference: BlockReference } {
  const stored = encryption ? encrypt(encryption, compressed, contextOf(offset)) : compressed;
  return { stored, reference: { offset, length: stored.length, check: checkOf(stored, encryption) } };
}

/** Under GCM the tag already covers the contents, so the check is only its end, which tells one write from another. */
function checkOf(stored: Uint8Array, encryption: Encryption | undefined): number {
  if (encryption?.cipher !== 'GCM') return crc32(stored);
  return new DataView(stored.buffer, stored.byteOffset).getUint32(stored.length - 4, true);
}

function contextOf(offset: number): Uint8Array {
  const writer = new ByteWriter(8);
  writer.count(offset);
  return writer.finish();
}
