const BUCKET_COUNT = 32;

/** An immutable map from strings. A change copies one bucket, so it stays cheap in a catalog of thousands. */
export class PersistentMap<Item> {
  readonly #buckets: readonly (ReadonlyMap<string, Item> | undefined)[];

  constructor(buckets: readonly (ReadonlyMap<string, Item> | undefined)[] = Array.from({ length: BUCKET_COUNT })) {
    this.#buckets = buckets;
  }

  get(key: string): Item | undefined {
    return this.#buckets[bucketOf(key)]?.get(key);
  }

  /** The map with the key set, or removed when `item` is undefined. */
  with(key: string, item: Item | undefined): PersistentMap<Item> {
    const at = bucketOf(key);
    const bucket = new Map(this.#buckets[at]);
    if (item === undefined) bucket.delete(key);
    else bucket.set(key, item);
    return new PersistentMap(this.#buckets.with(at, bucket));
  }

  /** In no particular order. */
  values(): Item[] {
    return this.#buckets.flatMap((bucket) => (bucket ? [...bucket.values()] : []));
  }
}

function bucketOf(key: string): number {
  let hash = 0;
  for (let i = 0; i < key.length; i++) hash = (hash * 31 + key.charCodeAt(i)) | 0;
  return hash & (BUCKET_COUNT - 1);
}
