import { SmewError } from '../../errors/error.js';
import type { FrameBound, WindowFrame } from '../../plan/expression.js';
import { comparator } from '../../types/compare.js';
import type { Value } from '../../types/value.js';
import type { Subset, WindowInput } from './input.js';

/** The frame of each of a window's rows. */
export class Frames {
  /** Without exclusions, row `i`'s frame is from `starts[i]` up to `ends[i]`, and empty if that is not after it. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly #exclude: WindowFrame['exclude'];
  readonly #peerStarts: Int32Array | undefined;
  readonly #peerEnds: Int32Array | undefined;

  constructor(frame: WindowFrame, input: WindowInput) {
    this.starts = boundsOf(frame.unit, frame.start, false, input);
    this.ends = boundsOf(frame.unit, frame.end, true, input);
    this.#exclude = frame.exclude;
    if (frame.exclude === 'group' || frame.exclude === 'ties') {
      this.#peerStarts = boundsOf('range', { kind: 'current' }, false, input);
      this.#peerEnds = boundsOf('range', { kind: 'current' }, true, input);
    }
  }

  get excludes(): boolean {
    return this.#exclude !== undefined;
  }

  /** The row's frame as `RowRanges` of a subset's rows. */
  rangesAt(row: number, { before }: Subset): number[] {
    const start = this.starts[row];
    const end = this.ends[row];
    if (this.#exclude === undefined) return before[start] < before[end] ? [before[start], before[end]] : [];
    const ranges: number[] = [];
    const add = (from: number, to: number): void => {
      const [first, last] = [before[Math.max(from, start)], before[Math.min(to, end)]];
      if (first < last) ranges.push(first, last);
    };
    add(start, this.#peerStarts?.[row] ?? row);
    if (this.#exclude === 'ties') add(row, row + 1);
    add(this.#peerEnds?.[row] ?? row + 1, end);
    return ranges;
  }
}

function boundsOf(unit: WindowFrame['unit'], bound: FrameBound, isEnd: boolean, input: WindowInput): Int32Array {
  const bounds = input.scope.thread.allocator.allocate(Int32Array, input.count);
  if (bound.kind === 'unbounded') {
    input.eachPartition((start, end) => {
      for (let row = start; row < end; row++) bounds[row] = isEnd ? end : start;
    });
  } else if (unit === 'range' && bound.offset) {
    searchRange(bounds, input.reader(bound.offset), bound.kind, isEnd, input);
  } else {
    (unit === 'rows' ? countRows : countGroups)(bounds, distanceOf(unit, bound, input), isEnd ? 1 : 0, input);
  }
  return bounds;
}

/** How many rows or groups after each row's own its bound lies. */
type Distance = number | ((row: number) => number);

function distanceOf(unit: WindowFrame['unit'], { kind, offset }: FrameBound, input: WindowInput): Distance {
  if (!offset) return 0;
  const read = input.reader(offset);
  const distanceAt = (row: number): number => {
    const value = read(row);
    if (value === null)
      throw new SmewError(
        'InvalidInput',
        `Window ${unit.toUpperCase()} ${kind.toUpperCase()} expression cannot be NULL`,
      );
    return kind === 'preceding' ? -Number(value) : Number(value);
  };
  return offset.kind === 'constant' && input.count > 0 ? distanceAt(0) : distanceAt;
}

function countRows(bounds: Int32Array, distance: Distance, past: number, input: WindowInput): void {
  input.eachPartition((start, end) => {
    for (let row = start; row < end; row++)
      bounds[row] = Math.max(
        start,
        Math.min(end, row + (typeof distance === 'number' ? distance : distance(row)) + past),
      );
  });
}

function countGroups(bounds: Int32Array, distance: Distance, past: number, input: WindowInput): void {
  const { starts } = input.peers;
  input.eachWithPeers((start, end, firstPeers, endPeers) => {
    for (let row = start, group = firstPeers; row < end; row++) {
      if (row === starts[group + 1]) group++;
      const target = group + (typeof distance === 'number' ? distance : distance(row)) + past;
      bounds[row] = starts[Math.max(firstPeers, Math.min(endPeers, target))];
    }
  });
}

function searchRange(
  bounds: Int32Array,
  boundary: (row: number) => Value,
  kind: FrameBound['kind'],
  isEnd: boolean,
  input: WindowInput,
): void {
  const [{ expression, descending }] = input.orderBy;
  const keys = input.values(expression);
  const ascending = comparator(expression.type);
  const compare = descending ? (a: Value, b: Value): number => ascending(b, a) : ascending;
  const { starts } = input.peers;
  input.eachWithPeers((start, end, firstPeers, endPeers) => {
    const firstKey = keys[start] === null ? starts[firstPeers + 1] : start;
    const endKey = keys[end - 1] === null ? starts[endPeers - 1] : end;
    for (let row = start, group = firstPeers; row < end; row++) {
      if (row === starts[group + 1]) group++;
      if (keys[row] === null) {
        bounds[row] = starts[isEnd ? group + 1 : group];
        continue;
      }
      const target = boundary(row);
      if (target === null)
        throw new SmewError('InvalidInput', `Window RANGE ${kind.toUpperCase()} expression cannot be NULL`);
      if (compare(target, keys[row]) * (kind === 'preceding' ? 1 : -1) > 0) {
        throw new SmewError('OutOfRange', `Invalid RANGE ${kind.toUpperCase()} value: the offset must not be negative`);
      }
      let [low, high] = [firstKey, endKey];
      while (low < high) {
        const middle = (low + high) >>> 1;
        const order = compare(keys[middle], target);
        if (order < 0 || (isEnd && order === 0)) low = middle + 1;
        else high = middle;
      }
      bounds[row] = low;
    }
  });
}
