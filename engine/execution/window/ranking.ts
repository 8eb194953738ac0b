import { SmewError } from '../../errors/error.js';
import type { WindowCall } from '../../plan/expression.js';
import type { Value } from '../../types/value.js';
import { OrderStatistics, sizeOfRanges } from '../../vector/order-statistics.js';
import { numberVector, type Vector } from '../../vector/vector.js';
import type { Task } from '../runtime/thread.js';
import { eachRow } from './each-row.js';
import { Frames } from './frames.js';
import { innerOrderOf } from './inner-order.js';
import { allRows, type WindowInput } from './input.js';

export type RankingName = 'row_number' | 'rank' | 'dense_rank' | 'percent_rank' | 'cume_dist' | 'ntile';

/** From the rows before a row, before its ties and up to the last of them, and all the rows. NaN stands for NULL. */
type Formula = (before: number, beforeTies: number, throughTies: number, size: number, row: number) => number;

function formulaOf(name: RankingName, call: WindowCall, input: WindowInput): Formula {
  switch (name) {
    case 'row_number':
      return (before) => before + 1;
    case 'rank':
      return (_, beforeTies) => beforeTies + 1;
    case 'percent_rank':
      return (_, beforeTies, __, size) => (size > 1 ? beforeTies / (size - 1) : 0);
    case 'cume_dist':
      return (_, __, throughTies, size) => (size > 0 ? throughTies / size : 0);
    case 'dense_rank': {
      let rank = 0;
      return (before, beforeTies) => (rank = before === 0 ? 1 : before === beforeTies ? rank + 1 : rank);
    }
    case 'ntile': {
      const tiles = input.reader(call.arguments[0]);
      return (before, _, __, size, row) => tileOf(before, size, tiles(row));
    }
  }
}

/** The first tiles have one row more than the others. */
function tileOf(before: number, size: number, wanted: Value): number {
  if (wanted === null) return NaN;
  if (Number(wanted) < 1) throw new SmewError('InvalidInput', 'The argument of ntile must be greater than zero');
  const tiles = Math.min(Number(wanted), size);
  const rows = Math.floor(size / tiles);
  const inLarge = (size % tiles) * (rows + 1);
  return (
    1 + (before < inLarge ? Math.floor(before / (rows + 1)) : (size % tiles) + Math.floor((before - inLarge) / rows))
  );
}

export function* rank(name: RankingName, call: WindowCall, input: WindowInput): Task<Vector> {
  const formula = formulaOf(name, call, input);
  if (call.orderBy?.length) return yield* rankInFrames(formula, call, input);
  const { allocator } = input.scope.thread;
  if (name === 'row_number') return numberVector(call.column.type, input.count, numberRows(input));
  const results = allocator.allocate(Float64Array, input.count);
  const { starts } = input.peers;
  let nulls: Uint8Array | undefined;
  input.eachWithPeers((start, end, group) => {
    for (let row = start; row < end; row++) {
      if (row === starts[group + 1]) group++;
      const result = formula(row - start, starts[group] - start, starts[group + 1] - start, end - start, row);
      if (Number.isNaN(result)) (nulls ??= allocator.allocate(Uint8Array, input.count))[row] = 1;
      else results[row] = result;
    }
  });
  return numberVector(call.column.type, input.count, results, nulls);
}

function numberRows(input: WindowInput): Int32Array {
  const numbers = input.scope.thread.allocator.allocate(Int32Array, input.count);
  input.eachPartition((start, end) => {
    for (let row = start; row < end; row++) numbers[row] = row - start + 1;
  });
  return numbers;
}

/** With an order of its own, a ranking function ranks the row among those of its frame. */
function* rankInFrames(formula: Formula, call: WindowCall, input: WindowInput): Task<Vector> {
  const { places, tieStarts, tieEnds } = yield* innerOrderOf(call.orderBy ?? [], input);
  const statistics = new OrderStatistics(places, input.count);
  const frames = new Frames(call.frame, input);
  const all = allRows(input);
  return yield* eachRow(input, call.column.type, (row) => {
    const frame = frames.rangesAt(row, all);
    const [before, beforeTies, throughTies] = [places, tieStarts, tieEnds].map((bounds) =>
      statistics.countBelow(frame, bounds[row]),
    );
    const result = formula(before, beforeTies, throughTies, sizeOfRanges(frame), row);
    return Number.isFinite(result) ? result : null;
  });
}
