// A page only reads Zstandard, which fzstd does in a thirtieth of the reference library's bytes.
import { Decompress } from 'fzstd';
import type * as node from '../zstd.js';
import { unavailable } from './unavailable.js';

export const compressZstd: typeof node.compressZstd = unavailable('writing Zstandard');

export const tryDecompressZstd: typeof node.tryDecompressZstd = (frames, target) => {
  let filled = 0;
  try {
    const decompressor = new Decompress((piece) => {
      target.set(piece, filled);
      filled += piece.length;
    });
    decompressor.push(frames, true);
  } catch {
    return false;
  }
  return filled === target.length;
};
