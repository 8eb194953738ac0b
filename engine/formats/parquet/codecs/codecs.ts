import { notImplemented } from '../../../errors/error.js';
import { brotli, gunzip, gzip, unbrotli } from '../../../platform/compression.js';
import { asDamage, Damage } from '../../damage.js';
import { compressZstd, decompressZstd } from '../../zstd.js';
import type { Codec } from '../metadata/structures.js';
import { type Memory, SLACK } from '../read/buffers.js';
import { Cursor } from '../read/cursor.js';
import { compressLz4, decompressHadoopLz4, decompressLz4 } from './lz4.js';
import { compressSnappy, decompressSnappy } from './snappy.js';

export const COMPRESSORS = {
  UNCOMPRESSED: (bytes) => bytes,
  SNAPPY: compressSnappy,
  GZIP: gzip,
  BROTLI: brotli,
  ZSTD: compressZstd,
  LZ4_RAW: compressLz4,
} satisfies Partial<Record<Codec, (bytes: Uint8Array, level?: number) => Uint8Array>>;

/** The `size` bytes that the rest of `source` unpacks to, which are valid until the next call. */
export function decompress(codec: Codec, source: Cursor, size: number, memory: Memory): Cursor {
  if (codec === 'UNCOMPRESSED') return source;
  if (size < 0) throw new Damage('its levels are longer than the page');
  if (size > 0 && codec === 'SNAPPY') return decompressSnappy(source, size);
  const padded = memory.allocate(Uint8Array, size + SLACK);
  if (size > 0) fill(codec, source.take(source.end - source.at), padded.subarray(0, size));
  return new Cursor(padded, 0, size);
}

function fill(codec: Codec, source: Uint8Array, target: Uint8Array): void {
  if (codec === 'ZSTD') return decompressZstd(source, target);
  if (codec === 'LZ4_RAW') return decompressLz4(source, target);
  if (codec === 'LZ4') return decompressHadoopLz4(source, target);
  if (codec !== 'GZIP' && codec !== 'BROTLI') throw notImplemented(`The Parquet codec ${codec}`);
  const fault = `its ${codec} compression is corrupt`;
  const unpacked = asDamage(fault, () => (codec === 'GZIP' ? gunzip : unbrotli)(source, target.length));
  if (unpacked.length !== target.length) throw new Damage(fault);
  target.set(unpacked);
}
