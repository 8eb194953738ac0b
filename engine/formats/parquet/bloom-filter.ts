// Split-block Bloom filters, which say that a value is not in a column chunk.
import { viewOf } from '../../vector/utf8.js';
import { Damage, locateDamage } from '../damage.js';
import { type InputFile, readBytes } from '../io/input.js';
import { bloomFilterHeader, type ColumnMetadata } from './metadata/structures.js';
import { decodeThrift, encodeThrift, ThriftReader } from './metadata/thrift.js';
import type { RawValues } from './read/encodings.js';
import { joinBytes, startOf } from './write/bytes.js';
import { xxhash64 } from './xxhash.js';

const BLOCK_BYTES = 32;
const LONGEST_HEADER = 64;
const SALTS = [0x47b6137b, 0x44974d91, 0x8824ad5b, 0xa2b7289d, 0x705495c7, 0x2df1424b, 0x9efc4947, 0x5c6bfb31];

function blockOf(hash: bigint, byteCount: number): number {
  return Number(((hash >> 32n) * BigInt(Math.floor(byteCount / BLOCK_BYTES))) >> 32n) * BLOCK_BYTES;
}

/** Each of the eight words of a block has one bit for the value. */
function bitOf(hash: number, word: number): number {
  return 32 * word + (Math.imul(hash, SALTS[word]) >>> 27);
}

/** A filter of distinct values, with its header. */
export function buildBloomFilter(values: RawValues, width: number, falsePositiveRatio: number): Uint8Array {
  const neededBytes = -values.count / Math.log(1 - falsePositiveRatio ** (1 / 8));
  const bits = new Uint8Array(Math.max(BLOCK_BYTES, Math.min(2 ** 27, 2 ** Math.ceil(Math.log2(neededBytes)))));
  const view = viewOf(values.bytes);
  for (let i = 0; i < values.count; i++) {
    const hash = xxhash64(view, startOf(values, width, i), startOf(values, width, i + 1));
    const block = blockOf(hash, bits.length);
    const low = Number(BigInt.asIntN(32, hash));
    for (let word = 0; word < 8; word++) {
      const bit = bitOf(low, word);
      bits[block + (bit >> 3)] |= 1 << (bit & 7);
    }
  }
  const kinds = { algorithm: { BLOCK: {} }, hash: { XXHASH: {} }, compression: { UNCOMPRESSED: {} } };
  return joinBytes([encodeThrift(bloomFilterHeader, { byteCount: bits.length, ...kinds }), bits]);
}

/** Whether the chunk has a filter, and the value with these bytes is not in it. */
export function bloomFilterExcludes(file: InputFile, chunk: ColumnMetadata, value: Uint8Array): boolean {
  const start = chunk.bloomFilterOffset;
  if (!start) return false;
  const place = (): string => `the Bloom filter at byte ${start} of the Parquet file "${file.name}"`;
  return locateDamage(place, () => {
    const reader = new ThriftReader(readBytes(file, start, Math.min(LONGEST_HEADER, file.size - start)));
    const { byteCount, algorithm, hash: hashKind, compression } = decodeThrift(bloomFilterHeader, reader);
    if (!algorithm.BLOCK || !hashKind.XXHASH || !compression.UNCOMPRESSED) return false;
    if (byteCount <= 0 || byteCount % BLOCK_BYTES !== 0) throw new Damage(`it is said to have ${byteCount} bytes`);
    const hash = xxhash64(viewOf(value), 0, value.length);
    const block = readBytes(file, start + reader.at + blockOf(hash, byteCount), BLOCK_BYTES);
    const bits = SALTS.map((_, word) => bitOf(Number(BigInt.asIntN(32, hash)), word));
    return bits.some((bit) => (block[bit >> 3] & (1 << (bit & 7))) === 0);
  });
}
