import { readBlob } from '../platform/blobs.js';
import { rowsOfStream } from './iterable.js';
import { tagOf } from './value-kind.js';

/** A blob never changes, so its bytes, or the stream that will give them, are kept for as long as it lives. */
const contents = new WeakMap<Blob, Uint8Array | AsyncIterable<Uint8Array>>();

export function isBlob(value: unknown): value is Blob & { readonly name?: string } {
  return typeof value === 'object' && ['Blob', 'File'].includes(tagOf(value));
}

/** Where a blob cannot be read without waiting, this throws `UnreadStream` until an async call has read it. */
export function bytesOfBlob(blob: Blob): Uint8Array {
  const known = contents.get(blob) ?? readBlob(blob) ?? whole(blob);
  contents.set(blob, known);
  return known instanceof Uint8Array ? known : (rowsOfStream(known, 'the Blob')[0] as Uint8Array);
}

async function* whole(blob: Blob): AsyncGenerator<Uint8Array> {
  yield new Uint8Array(await blob.arrayBuffer());
}
