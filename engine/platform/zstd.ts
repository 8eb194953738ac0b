// Zstandard, a whole block at a time.
import { SmewError } from '../errors/error.js';
import { loadZstd } from './block-codecs.js';

type Transform = (target: number, source: number) => number;

/** Runs a transform in the module's memory, and shows its output to `take`. */
function inModule<Result>(
  input: Uint8Array,
  capacity: number,
  transform: Transform,
  take: (output: Uint8Array | undefined) => Result,
): Result {
  const zstd = loadZstd();
  const source = zstd._malloc(input.length + capacity + 1) >>> 0;
  if (source === 0) throw new SmewError('OutOfMemory', `Zstandard has no room for a block of ${capacity} bytes`);
  try {
    zstd.HEAPU8.set(input, source);
    const target = source + input.length;
    const length = transform(target, source);
    return take(zstd._ZSTD_isError(length) ? undefined : zstd.HEAPU8.subarray(target, target + length));
  } finally {
    zstd._free(source);
  }
}

export function compressZstd(bytes: Uint8Array, level = 3): Uint8Array {
  const zstd = loadZstd();
  const capacity = zstd._ZSTD_compressBound(bytes.length);
  const compress: Transform = (target, source) => zstd._ZSTD_compress(target, capacity, source, bytes.length, level);
  return inModule(bytes, capacity, compress, (output) => {
    if (!output) throw new SmewError('OutOfMemory', `Zstandard could not compress ${bytes.length} bytes`);
    return output.slice();
  });
}

/** Says whether the frames were sound, and filled `target` exactly. */
export function tryDecompressZstd(frames: Uint8Array, target: Uint8Array): boolean {
  const decompress: Transform = (to, source) => loadZstd()._ZSTD_decompress(to, target.length, source, frames.length);
  return inModule(frames, target.length, decompress, (output) => {
    if (output?.length !== target.length) return false;
    target.set(output);
    return true;
  });
}
