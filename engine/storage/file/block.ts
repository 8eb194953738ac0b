import { SmewError } from '../../errors/error.js';
import { crc32, deflate, inflate } from '../../platform/compression.js';
import { decrypt, encrypt, type Encryption } from '../../platform/crypto.js';
import { ByteReader, ByteWriter, unknownTag } from './bytes.js';
import { type SharedFile, useFile } from './gate.js';
import { type FreePages, takePages } from './space.js';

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

/** What any thread needs to read a database file's blocks. */
export interface BlockSource extends SharedFile {
  readonly encryption: Encryption | undefined;
}

/** What any thread needs to write them. */
export interface BlockTarget extends BlockSource {
  readonly free: FreePages;
}

const PLAIN = 0;
const DEFLATED = 1;

/** The most that encryption adds to a block. */
const SEAL_LENGTH = 28;

/** The reader may be a view of `room`. */
export function readBlock(
  source: BlockSource,
  { offset, length, check }: BlockReference,
  room: Uint8Array = new Uint8Array(length),
): ByteReader {
  const { path, encryption } = source;
  const stored = room.subarray(0, length);
  if (useFile(source, (file) => file.read(stored, offset)) < length)
    throw damagedFile(path, `it ends within or before the block at byte ${offset}`);
  const plain =
    checkOf(stored, encryption) === check && (encryption ? decrypt(encryption, stored, contextOf(offset)) : stored);
  if (!plain) throw damagedFile(path, `the block at byte ${offset} fails its check`);
  const reader = new ByteReader(plain);
  const compression = reader.count();
  if (compression === PLAIN) return reader;
  if (compression !== DEFLATED) throw unknownTag('compression', compression);
  const inflatedLength = reader.count();
  return new ByteReader(inflate(reader.raw(), inflatedLength));
}

/** Puts a block in free pages, deflated if a sample of it shrinks to `worthwhileShare`. */
export function writeBlock(target: BlockTarget, contents: Uint8Array, worthwhileShare = 0.75): BlockReference {
  const { encryption } = target;
  const compressed = compress(contents, worthwhileShare);
  const offset = takePages(target.free, compressed.length + (encryption ? SEAL_LENGTH : 0));
  const stored = encryption ? encrypt(encryption, compressed, contextOf(offset)) : compressed;
  useFile(target, (file) => file.write(stored, offset));
  return { offset, length: stored.length, check: checkOf(stored, encryption) };
}

export function damagedFile(path: string, detail: string): SmewError {
  return new SmewError('IO', `"${path}" is damaged: ${detail}. Restore it from a backup`);
}

const PROBE_LENGTH = 4096;

function compress(contents: Uint8Array, worthwhileShare: number): Uint8Array {
  const middle = contents.length >> 1;
  const probe = contents.subarray(middle, middle + PROBE_LENGTH);
  const pays = contents.length > PROBE_LENGTH && deflate(probe).length < worthwhileShare * probe.length;
  const body = pays ? deflate(contents) : contents;
  const writer = new ByteWriter(body.length + 16);
  writer.count(pays ? DEFLATED : PLAIN);
  if (pays) writer.count(contents.length);
  writer.raw(body);
  return writer.finish();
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
