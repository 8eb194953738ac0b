import { Inflate } from 'pako';
import type * as node from '../compression.js';
import { portableCrc32 } from '../crc32.js';
import { unavailable } from './unavailable.js';

export const crc32: typeof node.crc32 = (bytes, seed = 0) => portableCrc32(bytes, seed);
export const inflate: typeof node.inflate = (bytes, length) => inflated(bytes, length, true);
export const gunzip: typeof node.gunzip = (bytes, limit) => inflated(bytes, limit, false);

export const deflate: typeof node.deflate = unavailable('writing a compressed file');
export const gzip: typeof node.gzip = unavailable('writing a compressed file');
export const brotli: typeof node.brotli = unavailable('Brotli compression');
export const unbrotli: typeof node.unbrotli = unavailable('Brotli compression');

function inflated(bytes: Uint8Array, limit: number, raw: boolean): Uint8Array {
  const inflater = new Inflate({ raw });
  let length = 0;
  inflater.onData = (piece) => {
    if ((length += piece.length) > limit) throw new Error(`it holds more than ${limit} bytes`);
    inflater.chunks.push(piece);
  };
  inflater.push(bytes, true);
  if (inflater.err || !inflater.ended) throw new Error(inflater.msg || 'it ends early');
  return inflater.result;
}
