// A filter such as `row_number() OVER (...) <= 3` keeps only the first rows of each partition. Most of the others can
// be dropped as they stream past, so that they are never stored or sorted.
import { grow, heap } from '../../memory/allocator.js';
import type { Arena } from '../../memory/arena.js';
import { Scratch } from '../../memory/scratch.js';
import type { Expression, SortKey, WindowCall } from '../../plan/expression.js';
import type { LogicalType } from '../../types/logical-type.js';
import { type Batch, pickColumns, RowPicker } from '../../vector/batch.js';
import { gatherFlat } from '../../vector/gather.js';
import { FIRST_ROW } from '../../vector/rows.js';
import type { NumberVector } from '../../vector/vector.js';
import { boundsOf } from '../bounds.js';
import { type Flow, through } from '../flow.js';
import { KeySet } from '../keys/key-set.js';
import { definePart, type Operator } from '../runtime/parts.js';
import type { Scope } from '../runtime/scope.js';
import type { Thread } from '../runtime/thread.js';

const MOST_PLACES = 128;
/** With more partitions than fit in this, look-ups are slow and few rows are dropped. */
const MOST_BYTES = 1 << 25;
const MEMORY_SHARE = 0.05;

/** The functions whose value at a row depends only on the rows before it and its peers. */
const RANKS: ReadonlySet<unknown> = new Set(['row_number', 'rank', 'dense_rank']);

/** How many leading places of each partition can pass a condition on the calls' results, if that is few. */
export function placesKept(calls: readonly WindowCall[], condition: Expression): number | undefined {
  if (!calls.every((call) => RANKS.has(call.function) && !call.orderBy?.length)) return undefined;
  const counted = new Set(calls.filter((call) => call.function !== 'dense_rank').map((call) => call.column.id));
  const places = Math.min(
    ...boundsOf(condition).map(({ column, max }) => (counted.has(column) && typeof max === 'number' ? max : Infinity)),
  );
  return places >= 1 && places <= MOST_PLACES ? places : undefined;
}

interface Leaders extends Pick<SortKey, 'descending' | 'nullsFirst'> {
  /** The positions of the partition keys. */
  readonly partition: readonly number[];
  /** The position of the first sort key. */
  readonly key: number;
  readonly places: number;
}

interface LeaderData extends Leaders {
  readonly types: readonly LogicalType[];
  readonly mostBytes: number;
}

/** The flow without some of the rows that come after the first `places` of their partition. */
export function withoutStragglers(flow: Flow, leaders: Leaders, scope: Scope): Flow {
  const types = leaders.partition.map((position) => flow.columns[position].type);
  const mostBytes = Math.min(MOST_BYTES, scope.allowance(MEMORY_SHARE));
  return through(flow, leaderFilter({ ...leaders, types, mostBytes }));
}

const leaderFilter = definePart('leaders', (data: LeaderData, thread) => new LeaderFilter(data, thread));

/** Drops a row once this thread has seen enough rows of its partition whose first sort key is strictly better. */
class LeaderFilter implements Operator {
  readonly #data: LeaderData;
  readonly #thread: Thread;
  readonly #arena: Arena;
  readonly #picker: RowPicker;
  readonly #scores: Scratch<Float64Array>;
  readonly #selection: Scratch<Int32Array>;
  #partitions: KeySet | undefined;
  /** The least `places` scores of each partition, ascending. */
  #best: Float64Array = new Float64Array(0);
  #hasGivenUp = false;

  constructor(data: LeaderData, thread: Thread) {
    this.#data = data;
    this.#thread = thread;
    this.#arena = thread.holdings.newArena();
    this.#picker = new RowPicker(thread.allocator);
    this.#scores = new Scratch(Float64Array, thread.allocator);
    this.#selection = new Scratch(Int32Array, thread.allocator);
  }

  transform(batch: Batch): Batch[] {
    const { key, places, mostBytes } = this.#data;
    const { count } = batch;
    if (this.#hasGivenUp || count <= this.#thread.interpretedRows) return [batch];
    const values = gatherFlat(batch.vectors[key], batch.rows[key], count, heap);
    if (values.encoding !== 'numbers') return [batch];
    const groups = this.#groupsOf(batch);
    const length = places * (this.#partitions?.size ?? 1);
    if (this.#arena.bytes + 8 * length > mostBytes) {
      this.#hasGivenUp = true;
      this.#arena.release();
      return [batch];
    }
    const known = this.#best.length;
    this.#best = grow(this.#best, length, this.#arena).fill(Infinity, known);
    const selection = this.#selection.take(count);
    const kept = selectLeaders(this.#scoresOf(values), groups, count, this.#best, places, selection);
    return [this.#picker.pick(batch, selection, kept)];
  }

  #groupsOf(batch: Batch): Int32Array {
    const { partition, types } = this.#data;
    if (partition.length === 0) return FIRST_ROW;
    this.#partitions ??= new KeySet(types, this.#thread.withAllocator(this.#arena));
    return this.#partitions.add(pickColumns(batch, partition));
  }

  /** Numbers that never fall as the order goes on. NULL and NaN tie with an infinity, which only keeps more rows. */
  #scoresOf({ values, nulls, length }: NumberVector): Float64Array {
    const { descending, nullsFirst } = this.#data;
    const scores = this.#scores.take(length);
    scores.set(values);
    const sign = descending ? -1 : 1;
    for (let i = 0; i < length; i++) scores[i] = sign * (scores[i] === scores[i] ? scores[i] : Infinity);
    if (nulls) for (let i = 0; i < length; i++) if (nulls[i] !== 0) scores[i] = nullsFirst ? -Infinity : Infinity;
    return scores;
  }
}

function selectLeaders(
  scores: Float64Array,
  groups: Int32Array,
  count: number,
  best: Float64Array,
  places: number,
  selection: Int32Array,
): number {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const score = scores[i];
    const first = places * groups[i];
    let at = first + places - 1;
    if (score > best[at]) continue;
    selection[kept++] = i;
    for (; at > first && best[at - 1] > score; at--) best[at] = best[at - 1];
    best[at] = score;
  }
  return kept;
}
