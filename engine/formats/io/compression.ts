import { SmewError } from '../../errors/error.js';
import { gzip } from '../../platform/compression.js';
import { loadFzstd, loadPako } from '../../platform/stream-codecs.js';
import { viewOf } from '../../vector/utf8.js';
import type { Options } from '../options.js';
import { compressZstd } from '../zstd.js';
import { damaged, type InputFile, readBytes } from './input.js';

/** How a whole text file is packed. */
export type Compression = 'none' | 'gzip' | 'zstd';

/** What the `compression` option says, unless it leaves the choice open. */
export function chosenCompression(options: Options): Compression | undefined {
  const words = ['auto', 'auto_detect', 'infer', '', 'none', 'uncompressed', 'gzip', 'zstd'] as const;
  const word = options.choice(words, 'compression');
  if (word === 'gzip' || word === 'zstd' || word === 'none') return word;
  return word === 'uncompressed' ? 'none' : undefined;
}

export function compressionOfName(path: string): Compression {
  if (/\.gz$/i.test(path)) return 'gzip';
  return /\.zst$/i.test(path) ? 'zstd' : 'none';
}

/** By the first bytes, since downloads are often unpacked, or packed, under their old name. */
export function detectCompression(file: InputFile): Compression {
  const head = readBytes(file, 0, Math.min(4, file.size));
  if (head[0] === 0x1f && head[1] === 0x8b) return 'gzip';
  const magic = head.length === 4 ? viewOf(head).getUint32(0, true) : 0;
  return magic === 0xfd2fb528 || magic >>> 4 === 0x184d2a5 ? 'zstd' : 'none';
}

/** Higher levels take several times as long for a few percent. */
const GZIP_LEVEL = 3;

/** One gzip member or zstd frame. Any number of them, end to end, make a valid file. */
export function compress(bytes: Uint8Array, compression: Compression): Uint8Array {
  if (compression === 'none') return bytes;
  return compression === 'zstd' ? compressZstd(bytes) : gzip(bytes, GZIP_LEVEL);
}

type Inflater = (piece: Uint8Array, isLast: boolean) => void;

function gzipInflater(emit: (bytes: Uint8Array) => void): Inflater {
  let inflate: InstanceType<ReturnType<typeof loadPako>['Inflate']> | undefined;
  return (piece, isLast) => {
    // The decoder stops at a member that ends where a piece does. Zeros after the last member are padding.
    if (inflate?.ended && piece[0] === 0) return;
    if (!inflate || inflate.ended) (inflate = new (loadPako().Inflate)()).onData = emit;
    if (!inflate.push(piece, isLast)) throw new Error(inflate.msg === 'buffer error' ? 'it ends early' : inflate.msg);
  };
}

function zstdInflater(emit: (bytes: Uint8Array) => void): Inflater {
  const decoder = new (loadFzstd().Decompress)(emit);
  return (piece, isLast) => decoder.push(piece, isLast);
}

const READ_BYTES = 1 << 20;
/** So little is unpacked at a time that even the densest input gives no more than 32 MB. */
const PIECE_BYTES = { gzip: 16 << 10, zstd: 1 << 10 };
/** Beyond the first bytes, a file may unpack to this many times its size. Real data stays far below. */
const MOST_EXPANSION = 2000;
const FREE_BYTES = 256 << 20;

/** The unpacked bytes, in pieces that the caller may keep. */
export function* decompress(file: InputFile, compression: 'gzip' | 'zstd'): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  let total = 0;
  const inflate = (compression === 'gzip' ? gzipInflater : zstdInflater)((bytes) => {
    total += bytes.length;
    ready.push(bytes);
  });
  for (let start = 0; start < file.size; start += READ_BYTES) {
    const block = readBytes(file, start, Math.min(READ_BYTES, file.size - start));
    for (let at = 0; at < block.length; at += PIECE_BYTES[compression]) {
      const piece = block.subarray(at, at + PIECE_BYTES[compression]);
      const end = start + at + piece.length;
      try {
        inflate(piece, end === file.size);
      } catch (error) {
        if (error instanceof SmewError) throw error;
        throw damaged(file, `its ${compression} data is damaged before offset ${end} (${(error as Error).message})`);
      }
      if (total > FREE_BYTES + MOST_EXPANSION * end) {
        throw damaged(
          file,
          `it unpacks to more than ${MOST_EXPANSION} times its size. If that is right, unpack it first`,
        );
      }
      yield* ready.splice(0);
    }
  }
}
