import type * as node from '../blobs.js';
import { httpGet } from './http.js';

/** A page gets each piece as a string, of two bytes for each one. */
const PIECE_BYTES = 16 << 20;

export const readBlob: typeof node.readBlob = (blob) => {
  const bytes = new Uint8Array(blob.size);
  for (let at = 0; at < blob.size; at += PIECE_BYTES) {
    const url = URL.createObjectURL(blob.slice(at, at + PIECE_BYTES));
    const answer = httpGet({ url, headers: {}, timeoutMilliseconds: 0, mostBytes: PIECE_BYTES }, () => undefined);
    URL.revokeObjectURL(url);
    if ('failure' in answer) return undefined;
    bytes.set(answer.body, at);
  }
  return bytes;
};
