import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import '../../engine/builtins.js';
import { ranker } from '../../engine/functions/aggregate/select.js';
import { type CallableAggregator, implementAggregate } from '../../engine/functions/implement.js';
import type { AggregateFunction, Argument, FunctionSession } from '../../engine/functions/record.js';
import { builtins } from '../../engine/functions/registry.js';
import { resolveCall } from '../../engine/functions/resolve.js';
import { BIGINT, BOOLEAN, DOUBLE, listType, type LogicalType } from '../../engine/types/logical-type.js';
import type { Value } from '../../engine/types/value.js';

const aggregates = builtins.families.flatMap(({ functions }) => functions).filter(({ kind }) => kind === 'aggregate');
const column = (type: LogicalType): Argument => ({ type, constant: () => undefined });
const constant = (type: LogicalType, value: Value): Argument => ({ type, constant: () => value });

/** Between them, these fit a signature of every aggregate. */
const CALLS = [
  [],
  [column(BIGINT)],
  [column(BOOLEAN)],
  [column(BIGINT), constant(DOUBLE, 0.3)],
  [column(BIGINT), constant(BIGINT, 2)],
  [column(BIGINT), constant(listType(BIGINT), [2, 5])],
  [column(BIGINT), column(BIGINT)],
  [column(BIGINT), column(BIGINT), constant(BIGINT, 2)],
  [column(BIGINT), constant(BIGINT, 0), constant(BIGINT, 9)],
];

/** The aggregator for a call, unless the aggregate refuses its types or values. */
function bind(record: AggregateFunction, call: Argument[]) {
  try {
    const bound = resolveCall(record, call, {} as FunctionSession).function;
    const read = (cell: number, { id }: LogicalType) =>
      id === 'BOOLEAN' ? cell > 4 : id === 'VARCHAR' ? `${cell}` : cell;
    const valuesOf = (row: number[]) => call.map((argument, i) => argument.constant() ?? read(row[i], bound.types[i]));
    const aggregator = implementAggregate(bound);
    aggregator.finish(stateOf(aggregator, [valuesOf([9, 0])]));
    return [{ aggregator, valuesOf }];
  } catch {
    return [];
  }
}

function stateOf(aggregator: CallableAggregator, rows: Value[][]) {
  return rows.reduce((state, values) => aggregator.update(state, ...values), aggregator.start());
}

function approximately(value: Value) {
  return typeof value === 'number' && Number.isFinite(value) ? expect.closeTo(value, 6) : value;
}

describe.each(aggregates.map((record) => [record.name, record as AggregateFunction] as const))('%s', (_, record) => {
  const rows = fc.array(fc.tuple(fc.nat(9), fc.nat(9)), { maxLength: 30 });

  test('merges parts into the answer for the whole, and leaves the parts as they were', () => {
    const calls = CALLS.flatMap((call) => bind(record, call));
    expect(calls).not.toEqual([]);
    for (const { aggregator, valuesOf } of calls) {
      const property = fc.property(fc.array(rows, { maxLength: 4 }), (parts) => {
        const states = parts.map((part) => stateOf(aggregator, part.map(valuesOf)));
        const copies = structuredClone(states);
        let merged = aggregator.start();
        for (const state of states) {
          merged = aggregator.merge(merged, state);
          aggregator.finish(merged);
        }
        const whole = aggregator.finish(stateOf(aggregator, parts.flat().map(valuesOf)));
        expect(aggregator.finish(merged)).toEqual(approximately(whole));
        aggregator.update(merged, ...valuesOf([3, 4]));
        expect(states).toEqual(copies);
      });
      fc.assert(property, { seed: 1, numRuns: 15 });
    }
  });
});

test.each(['median', 'mad', 'mode', 'entropy'])('%s answers any frame as it would that frame alone', (name) => {
  const [{ aggregator }] = bind(builtins.find(name) as AggregateFunction, [column(BIGINT)]);
  const values = fc.array(fc.nat(6), { minLength: 30, maxLength: 30 });
  const ends = fc
    .uniqueArray(fc.nat(30), { maxLength: 6 })
    .map((all) => all.slice(all.length % 2).sort((a, b) => a - b));
  const property = fc.property(values, fc.array(ends), (cells, frames) => {
    const valueOver = aggregator.overFrames?.([cells], cells.length);
    for (const frame of frames) {
      const inside = cells.filter((_, row) => frame.filter((end) => end <= row).length % 2 === 1);
      const expected = aggregator.finish(
        stateOf(
          aggregator,
          inside.map((value) => [value]),
        ),
      );
      expect(valueOver?.(frame)).toEqual(approximately(expected));
    }
  });
  fc.assert(property, { seed: 1 });
});

test('selection finds what sorting would, in any order of asking', () => {
  const numbers = fc.array(fc.oneof(fc.nat(5), fc.double()), { minLength: 1, maxLength: 200, size: 'max' });
  const property = fc.property(numbers, fc.array(fc.nat()), (values, picks) => {
    const sorted = Float64Array.from(values).sort();
    const at = ranker(DOUBLE)(values);
    for (const pick of picks) expect(Number(at(pick % values.length)) + 0).toBe(sorted[pick % values.length] + 0);
  });
  fc.assert(property, { seed: 1 });
});

test('approx_count_distinct stays close beyond its exact range, across merges', () => {
  const [{ aggregator }] = bind(builtins.find('approx_count_distinct') as AggregateFunction, [column(BIGINT)]);
  const part = (from: number, length: number) =>
    stateOf(
      aggregator,
      Array.from({ length }, (_, i) => [from + i]),
    );
  const merged = [part(0, 60_000), part(40_000, 60_000), part(0, 10)].reduce(aggregator.merge, part(5, 10));
  expect(Math.abs(Number(aggregator.finish(merged)) / 100_000 - 1)).toBeLessThan(0.08);
});
