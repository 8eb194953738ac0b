import { required } from '../../errors/error.js';
import type { Expression, SortKey } from '../../plan/expression.js';
import type { Value } from '../../types/value.js';
import { vectorOf } from '../../vector/build.js';
import { gather } from '../../vector/gather.js';
import { valueArray, valuesOf } from '../../vector/read.js';
import { consecutiveRows } from '../../vector/rows.js';
import type { Vector } from '../../vector/vector.js';
import type { Scope } from '../runtime/scope.js';
import { selectFlagged } from '../join/probe.js';

/** Runs of neighbouring rows: run `r` is the rows from `starts[r]` up to `starts[r + 1]`. */
export interface Runs {
  readonly count: number;
  readonly starts: Int32Array;
}

/** The runs that begin where a flag is set, and at row 0. */
export function runsOf(flags: Uint8Array, scope: Scope): Runs {
  const starts = scope.thread.allocator.allocate(Int32Array, flags.length + 1);
  if (flags.length > 0) flags[0] = 1;
  const count = selectFlagged(flags, 1, flags.length, starts);
  starts[count] = flags.length;
  return { count, starts };
}

/** A window's rows, sorted by partition and order. Every row number from here on is a place in that order. */
export class WindowInput {
  readonly count: number;
  readonly partitions: Runs;
  readonly orderBy: readonly SortKey[];
  readonly scope: Scope;
  readonly #order: Int32Array;
  readonly #findPeers: () => Runs;
  #peers: Runs | undefined;
  readonly #unsorted: ReadonlyMap<Expression, Vector>;

  constructor(
    order: Int32Array,
    partitions: Runs,
    findPeers: () => Runs,
    orderBy: readonly SortKey[],
    unsorted: ReadonlyMap<Expression, Vector>,
    scope: Scope,
  ) {
    this.count = order.length;
    this.partitions = partitions;
    this.#findPeers = findPeers;
    this.orderBy = orderBy;
    this.scope = scope;
    this.#order = order;
    this.#unsorted = unsorted;
  }

  /** Rows of one partition that tie in the order. */
  get peers(): Runs {
    return (this.#peers ??= this.#findPeers());
  }

  vector(expression: Expression): Vector {
    const { allocator } = this.scope.thread;
    if (expression.kind === 'constant') return vectorOf(expression.type, this.values(expression), allocator);
    return gather(
      required(this.#unsorted.get(expression), 'An input of the window'),
      this.#order,
      this.count,
      allocator,
    );
  }

  values(expression: Expression): Value[] {
    if (expression.kind === 'constant') return valueArray(this.count).fill(expression.value);
    return valuesOf(required(this.#unsorted.get(expression), 'An input of the window'), this.#order, this.count);
  }

  /** As `values`, without an array for a constant. */
  reader(expression: Expression): (row: number) => Value {
    if (expression.kind === 'constant') return () => expression.value;
    const values = this.values(expression);
    return (row) => values[row];
  }

  eachPartition(visit: (start: number, end: number) => void): void {
    const { count, starts } = this.partitions;
    for (let partition = 0; partition < count; partition++) visit(starts[partition], starts[partition + 1]);
  }

  /** Visits the partitions in turn, with the index of each one's first group of peers and of the next one's. */
  eachWithPeers(visit: (start: number, end: number, firstPeers: number, endPeers: number) => void): void {
    const { partitions, peers } = this;
    for (let partition = 0, group = 0; partition < partitions.count; partition++) {
      const end = partitions.starts[partition + 1];
      const first = group;
      while (peers.starts[group] < end) group++;
      visit(partitions.starts[partition], end, first, group);
    }
  }
}

/** Some of a window's rows, numbered on their own. */
export interface Subset {
  readonly count: number;
  /** The window's row for each of these. */
  readonly rows: Int32Array;
  /** For each row of the window, and its end, how many of these come before it. */
  readonly before: Int32Array;
}

export function allRows({ count, scope }: WindowInput): Subset {
  const before = consecutiveRows(0, count + 1, scope.thread.allocator);
  return { count, rows: before.subarray(0, count), before };
}

export function subsetOf(input: WindowInput, includes: (row: number) => boolean): Subset {
  const { allocator } = input.scope.thread;
  const rows = allocator.allocate(Int32Array, input.count);
  const before = allocator.allocate(Int32Array, input.count + 1);
  let count = 0;
  for (let row = 0; row < input.count; row++) {
    if (includes(row)) rows[count++] = row;
    before[row + 1] = count;
  }
  return { count, rows: rows.subarray(0, count), before };
}
