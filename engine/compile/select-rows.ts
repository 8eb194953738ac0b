// Fixed loops that select rows of a batch.
import { kindOf } from '../memory/allocator.js';
import { SEQUENCE } from '../vector/rows.js';
import { stageArray } from '../vector/staging.js';
import type { NumberArray } from '../vector/vector.js';
import { compileStaged, declareSlot, FIRST_SLOT, slotArray, unrolled } from './stage.js';

const VALUES = FIRST_SLOT;
const SELECTION = FIRST_SLOT + 1;

type SelectionLoop = (count: number, first: number, second?: number, bitmap?: Int32Array) => number;

const loops = new Map<string, SelectionLoop>();

/** `step` may select row `i`. */
function loopFor(name: string, values: NumberArray, parameters: string, before: string, step: string): SelectionLoop {
  const key = name + values.constructor.name;
  let loop = loops.get(key);
  if (loop) return loop;
  const source = `function ${name}(count, ${parameters}) {
  let kept = 0;
  ${before}
  ${unrolled(step, 8)}
  return kept;
}`;
  const slots = [declareSlot('values', kindOf(values), VALUES), declareSlot('selection', Int32Array, SELECTION)];
  loops.set(key, (loop = compileStaged<SelectionLoop>(slots, source)));
  return loop;
}

/** Always stores the row and only conditionally keeps it, so that there is no branch to mispredict. */
function keepIf(bit: string): string {
  return `selection[kept] = i; kept = (kept + (${bit})) | 0;`;
}

function deliver(count: number, selection: Int32Array): number {
  selection.set(slotArray(Int32Array, SELECTION).subarray(0, count));
  return count;
}

/** Selects the rows whose id is not -1; or, unless `found`, the others. */
export function selectFound(ids: Int32Array, count: number, found: boolean, selection: Int32Array): number {
  stageArray(ids, SEQUENCE, count, VALUES);
  return deliver(
    loopFor('selectFound', ids, 'found', '', keepIf('(values[i] >>> 31) ^ found'))(count, +found),
    selection,
  );
}

/** Whole numbers from `min` to `max`. Number `k` sets bit `k - min` modulo the bitmap's size, a power of two. */
export interface NumberBitmap {
  readonly min: number;
  readonly max: number;
  readonly bitmap: Int32Array;
}

const BEFORE = 'const mask = (bitmap.length - 1) | 0, last = span >>> 0;';
const LOCATE = 'const offset = (values[i] - min) | 0, bit = (bitmap[(offset >>> 5) & mask] >> offset) & 1;';
const STEPS = {
  selectManyInBitmap: `${LOCATE} ${keepIf('bit & (offset >>> 0 <= last)')}`,
  selectFewInBitmap: `${LOCATE} if (bit !== 0) { ${keepIf('offset >>> 0 <= last')} }`,
};

/**
 * Selects the rows whose value may be in the bitmap. Differences wrap at 2^32, which only lets more rows by.
 * `expectsFew` changes only the speed: a branch is cheaper than none when it is seldom taken.
 */
export function selectInBitmap(
  values: NumberArray,
  rows: Int32Array,
  count: number,
  { min, max, bitmap }: NumberBitmap,
  expectsFew: boolean,
  selection: Int32Array,
): number {
  stageArray(values, rows, count, VALUES);
  const name = expectsFew ? 'selectFewInBitmap' : 'selectManyInBitmap';
  const isInt = !(values instanceof Float64Array);
  const loop = loopFor(
    name,
    values,
    'first, span, bitmap',
    `${BEFORE} const min = ${isInt ? 'first | 0' : '+first'};`,
    STEPS[name],
  );
  return deliver(loop(count, min, Math.min(max - min, 2 ** 32 - 1) | 0, bitmap), selection);
}
