import type { Allocator } from '../../memory/allocator.js';
import { Scratch } from '../../memory/scratch.js';
import type { Batch } from '../../vector/batch.js';

/** Says which partition each row belongs to. All threads' instances of one recipe agree. */
export interface Router {
  readonly partitionCount: number;
  /** The array is valid until the next call. */
  route(batch: Batch): Int32Array;
}

/** Rows by partition: partition `p` has `order[starts[p] .. starts[p + 1]]`, which keep their order. */
export interface Deal {
  readonly order: Int32Array;
  readonly starts: Int32Array;
}

/** Sorts the rows of batches by partition. */
export class Dealer {
  readonly partitionCount: number;
  readonly #router: Router;
  readonly #order: Scratch<Int32Array>;

  constructor(router: Router, allocator: Allocator) {
    this.partitionCount = router.partitionCount;
    this.#router = router;
    this.#order = new Scratch(Int32Array, allocator);
  }

  /** `order` is valid until the next call, and `starts` comes from the allocator. */
  deal(batch: Batch, allocator: Allocator): Deal {
    const { count } = batch;
    const partitions = this.#router.route(batch);
    const starts = allocator.allocate(Int32Array, this.partitionCount + 2);
    for (let row = 0; row < count; row++) starts[partitions[row] + 2]++;
    for (let partition = 2; partition < starts.length; partition++) starts[partition] += starts[partition - 1];
    const order = this.#order.take(count);
    for (let row = 0; row < count; row++) order[starts[partitions[row] + 1]++] = row;
    return { order, starts };
  }
}
