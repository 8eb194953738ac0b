import type { Allocator } from '../../memory/allocator.js';
import { ByteSet, type ByteSetState } from '../../vector/byte-set.js';
import { encodeUtf8, viewOf } from '../../vector/utf8.js';

/** V8 remembers a string's hash, so for strings that recur a Map saves encoding them again. It is only a cache. */
const CACHE_SIZE = 1 << 17;

/** Numbers distinct strings, whether they come as bytes or as JS strings. */
export class Interner {
  readonly set: ByteSet;
  readonly #cache = new Map<string, number>();
  #bytes = new Uint8Array(64);
  #view: DataView | undefined;

  constructor(allocator: Allocator, state?: ByteSetState) {
    this.set = new ByteSet(allocator, state);
  }

  /** A new string is added if `adding`, and otherwise gives -1. */
  idOf(text: string, adding: boolean): number {
    return this.#cache.get(text) ?? this.#encodeAndFind(text, adding);
  }

  /** As `idOf`, for the strings at some rows. */
  idsOf(
    texts: readonly (string | null)[],
    rows: Int32Array,
    count: number,
    ids: Int32Array,
    adding: boolean,
    nullId: number,
  ): void {
    const cache = this.#cache;
    for (let i = 0; i < count; i++) {
      const text = texts[rows[i]];
      ids[i] = text === null ? nullId : (cache.get(text) ?? this.#encodeAndFind(text, adding));
    }
  }

  #encodeAndFind(text: string, adding: boolean): number {
    if (!this.#view || this.#bytes.length < 3 * text.length) {
      this.#bytes = new Uint8Array(Math.max(256, 6 * text.length));
      this.#view = viewOf(this.#bytes);
    }
    const id = this.set.find(this.#view, 0, encodeUtf8(text, this.#bytes, 0), adding);
    if (id >= 0 && this.#cache.size < CACHE_SIZE) this.#cache.set(text, id);
    return id;
  }

  export(): ByteSetState {
    const { size, slots, offsets, bytes } = this.set;
    return { size, slots, offsets, bytes };
  }
}
