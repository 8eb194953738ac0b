import { SmewError } from '../../errors/error.js';
import { addToInstant, addToTimestamp } from '../../temporal/interval.js';
import { isFiniteTimestamp } from '../../temporal/timestamp.js';
import { zoneNamed } from '../../temporal/zone.js';
import { add, divide, MAX_SAFE, multiply, subtract } from '../../types/integer.js';
import { BIGINT, INTERVAL, type LogicalType, TIMESTAMP, TIMESTAMPTZ } from '../../types/logical-type.js';
import type { Int, Interval } from '../../types/value.js';
import { vectorOf } from '../../vector/build.js';
import { chunkSource, defineReader, type TableSource } from '../../vector/source.js';
import { type Chunk, numberVector } from '../../vector/vector.js';
import type { TableCall, TableFunction, TableSignature } from '../record.js';

const CHUNK_ROWS = 8192;
const LEAST_MORSEL_ROWS = 8 * CHUNK_ROWS;
const MOST_MORSELS = 2 ** 30;

interface Progression {
  readonly start: Int;
  readonly step: Int;
  readonly count: number;
  readonly morselRows: number;
}

function fillProgression(values: Int32Array | Float64Array, first: number, step: number, count: number): void {
  for (let i = 0; i < count; i++) values[i] = first + i * step;
}

const progressionScan = defineReader('progression', ({ start, step, count, morselRows }: Progression) => {
  const reach = Math.abs(Number(start)) + Math.abs(Number(step)) * count;
  const values = new (reach < 2 ** 31 ? Int32Array : Float64Array)(Math.min(count, CHUNK_ROWS));
  return function* (morsel): Generator<Chunk> {
    const end = Math.min(count, (morsel + 1) * morselRows);
    for (let from = morsel * morselRows; from < end; from += CHUNK_ROWS) {
      const length = Math.min(CHUNK_ROWS, end - from);
      const first = add(start, multiply(step, from));
      if (Math.abs(Number(first)) + Math.abs(Number(step)) * length < MAX_SAFE) {
        fillProgression(values, Number(first), Number(step), length);
        yield { count: length, vectors: [numberVector(BIGINT, length, values)] };
      } else {
        yield {
          count: length,
          vectors: [
            vectorOf(
              BIGINT,
              Array.from({ length }, (_, i) => add(first, multiply(step, i))),
            ),
          ],
        };
      }
    }
  };
});

function integerSeries(name: string, bounds: readonly Int[], isInclusive: boolean): TableSource {
  const [start, stop, step = 1] = bounds.length === 1 ? [0, bounds[0]] : bounds;
  if (step === 0) throw new SmewError('Binder', `The step of ${name} cannot be 0`);
  const last = isInclusive ? stop : subtract(stop, step > 0 ? 1 : -1);
  const count = (step > 0 ? last < start : last > start) ? 0 : Number(divide(subtract(last, start), step)) + 1;
  const morselRows = Math.max(LEAST_MORSEL_ROWS, Math.ceil(count / MOST_MORSELS));
  const end = add(start, multiply(step, Math.min(count, MAX_SAFE) - 1));
  return {
    name,
    columns: [{ name, type: BIGINT }],
    estimateRows: () => count,
    statistics: () => ({
      min: step > 0 ? start : end,
      max: step > 0 ? end : start,
      distinctCount: count,
      nullCount: 0,
    }),
    scan: () => progressionScan({ start, step, count, morselRows }, Math.ceil(count / morselRows)),
  };
}

function timestampSeries(
  { name, arguments: values, session }: TableCall,
  type: LogicalType,
  isInclusive: boolean,
): TableSource {
  const [start, stop, step] = values.map(({ value }) => value) as [Int, Int, Interval];
  const parts = [step.months, step.days, step.micros];
  const rises = parts.some((part) => part > 0);
  if (rises === parts.some((part) => part < 0))
    throw new SmewError('Binder', `The step of ${name} must be wholly positive or wholly negative`);
  if (!isFiniteTimestamp(start) || !isFiniteTimestamp(stop))
    throw new SmewError('Binder', `The bounds of ${name} must be finite`);
  const zone = type.id === 'TIMESTAMPTZ' ? zoneNamed(session.timeZone) : undefined;

  function* read(): Generator<Chunk> {
    let times: Int[] = [];
    for (
      let time = start;
      (rises ? time < stop : time > stop) || (isInclusive && time === stop);
      time = zone ? addToInstant(time, step, zone) : addToTimestamp(time, step)
    ) {
      if (times.push(time) < CHUNK_ROWS) continue;
      yield { count: times.length, vectors: [vectorOf(type, times)] };
      times = [];
    }
    yield { count: times.length, vectors: [vectorOf(type, times)] };
  }
  const stepMicros = (step.months * 30 + step.days) * 86_400e6 + Number(step.micros);
  return {
    name,
    columns: [{ name, type }],
    estimateRows: () => Math.max(1, (Number(stop) - Number(start)) / stepMicros),
    scan: () => ({ kind: 'local', morselCount: 1, read }),
  };
}

function seriesSignatures(name: string, isInclusive: boolean): TableSignature[] {
  const signature = (type: LogicalType, parameters: TableSignature['parameters']): TableSignature => ({
    parameters,
    columns: () => [{ name, type }],
    open(call) {
      const values = call.arguments.map(({ value }) => value);
      if (values.includes(null)) return chunkSource(name, [{ name, type }], []);
      return type === BIGINT
        ? integerSeries(name, values as Int[], isInclusive)
        : timestampSeries({ ...call, name }, type, isInclusive);
    },
  });
  return [
    signature(BIGINT, { stop: BIGINT }),
    signature(BIGINT, { start: BIGINT, stop: BIGINT }),
    signature(BIGINT, { start: BIGINT, stop: BIGINT, step: BIGINT }),
    ...[TIMESTAMP, TIMESTAMPTZ].map((type) => signature(type, { start: type, stop: type, step: INTERVAL })),
  ];
}

export const seriesFunctions: readonly TableFunction[] = [
  {
    kind: 'table',
    name: 'range',
    description: 'A row for each number or timestamp from a start (0 by default) up to, but not including, a stop.',
    example: 'range(0, 10, 3)',
    signatures: seriesSignatures('range', false),
  },
  {
    kind: 'table',
    name: 'generate_series',
    description: 'A row for each number or timestamp from a start (0 by default) up to and including a stop.',
    example: 'generate_series(1, 3)',
    signatures: seriesSignatures('generate_series', true),
  },
];
