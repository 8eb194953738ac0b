import { tryDecompressZstd } from '../platform/zstd.js';
import { Damage } from './damage.js';

export { compressZstd } from '../platform/zstd.js';

/** The frames must fill `target` exactly. */
export function decompressZstd(frames: Uint8Array, target: Uint8Array): void {
  if (!tryDecompressZstd(frames, target)) throw new Damage('its Zstandard compression is corrupt');
}
