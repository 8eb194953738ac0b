import { createRequire } from 'node:module';
import { portableCrc32 } from './crc32.js';

let loaded: typeof import('node:zlib') | undefined;

/** Loaded on first use, to keep it off the start-up path. */
function zlib(): typeof import('node:zlib') {
  return (loaded ??= createRequire(import.meta.url)('node:zlib') as typeof import('node:zlib'));
}

/** Raw DEFLATE, tuned for speed. */
export function deflate(bytes: Uint8Array): Uint8Array {
  return zlib().deflateRawSync(bytes, { level: 1, chunkSize: Math.max(1024, bytes.length >> 1) });
}

export function inflate(bytes: Uint8Array, inflatedLength: number): Uint8Array {
  return zlib().inflateRawSync(bytes, { chunkSize: Math.max(1024, inflatedLength + 1) });
}

/** The CRC-32 of zip and PNG, carried on from `seed`. */
export function crc32(bytes: Uint8Array, seed = 0): number {
  // Node has had its own only since 20.15.
  return zlib().crc32?.(bytes, seed) ?? portableCrc32(bytes, seed);
}

export function gzip(bytes: Uint8Array, level = 6): Uint8Array {
  return zlib().gzipSync(bytes, { level });
}

/** Any number of members. It throws rather than give more than `limit` bytes. */
export function gunzip(bytes: Uint8Array, limit: number): Uint8Array {
  return zlib().unzipSync(bytes, boundedBy(limit));
}

export function brotli(bytes: Uint8Array, level = 5): Uint8Array {
  return zlib().brotliCompressSync(bytes, { params: { [zlib().constants.BROTLI_PARAM_QUALITY]: level } });
}

export function unbrotli(bytes: Uint8Array, limit: number): Uint8Array {
  return zlib().brotliDecompressSync(bytes, boundedBy(limit));
}

function boundedBy(limit: number): { maxOutputLength: number; chunkSize: number } {
  return { maxOutputLength: limit + 1, chunkSize: Math.min(limit + 1024, 16 << 20) };
}
