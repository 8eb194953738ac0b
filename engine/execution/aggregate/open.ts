import { Projection } from '../../compile/projection.js';
import type { AggregateCall, Column, Expression } from '../../plan/expression.js';
import type { AggregatePlan } from '../../plan/plan.js';
import { INTEGER, type LogicalType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { type Batch, pickColumns } from '../../vector/batch.js';
import { vectorOf } from '../../vector/build.js';
import { type Chunk, dictionaryVector, type Vector } from '../../vector/vector.js';
import { drain } from '../drain.js';
import { chunkFlow, type Context, type Demand, demandOf, type Flow, serially } from '../flow.js';
import { filtersThrough } from '../join/key-filter.js';
import { withBatchCalls } from '../operators/batch-call.js';
import { keepOrderIfVolatile } from '../operators/project.js';
import { definePart, type Sink } from '../runtime/parts.js';
import type { Task, Thread } from '../runtime/thread.js';
import { Grouping, type PartialGrouping } from './grouping.js';

interface AggregationData {
  readonly layout: readonly Column[];
  readonly keys: readonly Expression[];
  /** Each lists indexes into `keys`. */
  readonly sets: readonly (readonly number[])[];
  readonly calls: readonly AggregateCall[];
}

/** Each thread groups its own rows, and the calling thread then adds the others' groups to its own. */
class Aggregation implements Sink<PartialGrouping[]> {
  readonly groupings: Grouping[];
  readonly #sets: AggregationData['sets'];
  readonly #keys: Projection;

  constructor({ layout, keys, sets, calls }: AggregationData, thread: Thread) {
    this.#sets = sets;
    this.#keys = new Projection(keys, layout, thread);
    this.groupings = sets.map(
      (set) =>
        new Grouping(
          set.map((key) => keys[key].type),
          calls,
          layout,
          thread,
        ),
    );
  }

  consume(batch: Batch): void {
    const keys = this.#keys.project(batch);
    this.groupings.forEach((grouping, i) => grouping.update(pickColumns(keys, this.#sets[i]), batch));
  }

  export(): PartialGrouping[] {
    return this.groupings.map((grouping) => grouping.export());
  }

  *absorb(partials: PartialGrouping[]): Task<void> {
    for (const [i, grouping] of this.groupings.entries()) yield* grouping.absorb(partials[i]);
  }
}

const aggregation = definePart('aggregate', (data: AggregationData, thread) => new Aggregation(data, thread));

export function expressionsOfCall(call: Pick<AggregateCall, 'arguments' | 'filter' | 'orderBy'>): Expression[] {
  return [
    ...call.arguments,
    ...(call.filter ? [call.filter] : []),
    ...(call.orderBy ?? []).map((key) => key.expression),
  ];
}

export function* openAggregate(plan: AggregatePlan, demand: Demand, context: Context): Task<Flow> {
  const { scope } = context;
  const wanted = plan.aggregates.filter((call) => demand.columns.has(call.column.id));
  const groups = plan.groups.map((group) => group.expression);
  const sets = plan.groupingSets?.sets ?? [groups.map((_, key) => key)];
  const expressions = [...groups, ...wanted.flatMap(expressionsOfCall)];
  const filters = plan.groupingSets ? [] : filtersThrough(demand.filters, plan.groups);
  let input = keepOrderIfVolatile(yield* context.open(plan.input, demandOf([], expressions, filters)), expressions);
  const extract = (originals: readonly Expression[]): Expression[] => {
    const extracted = withBatchCalls(input, originals);
    input = extracted.flow;
    return extracted.expressions;
  };
  const keys = extract(groups);
  const calls = wanted.map((call) => (call.filter ? call : { ...call, arguments: extract(call.arguments) }));
  if (calls.some((call) => call.function.orderSensitive)) input = serially(input);
  const { groupings } = yield* drain(input, aggregation({ layout: input.columns, keys, sets, calls }), scope);

  const chunks: Chunk[] = [];
  for (const [index, set] of sets.entries()) {
    const { count, keys: present, results } = yield* groupings[index].finish(scope);
    const repeated = (type: LogicalType, value: Value): Vector =>
      dictionaryVector(count, scope.thread.allocator.allocate(Uint8Array, count), vectorOf(type, [value]));
    const grouped = keys.map(({ type }, key) => present[set.indexOf(key)] ?? repeated(type, null));
    chunks.push({ count, vectors: [...grouped, ...results, ...(plan.groupingSets ? [repeated(INTEGER, index)] : [])] });
  }
  const columns = [...plan.groups, ...calls, ...(plan.groupingSets ? [plan.groupingSets] : [])].map(
    (each) => each.column,
  );
  return chunkFlow(columns, chunks);
}
