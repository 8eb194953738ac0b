// Copies the values at a batch's rows into slots of the stage. No call takes more than `STAGE_ROWS` rows.
import {
  bankOf,
  CODES,
  compileStaged,
  declareBank,
  declareSlot,
  INDEXES,
  PICKED,
  placeInBank,
  slotArray,
  STAGE_ROWS,
  unrolled,
} from '../compile/stage.js';
import { type ArrayKind, kindOf } from '../memory/allocator.js';
import { copyElements } from '../memory/copy.js';
import { areConsecutive } from './rows.js';
import type { DictionaryVector, NumberArray, NumberVector } from './vector.js';

type Kind = ArrayKind<NumberArray>;
type Pick = (source: NumberArray, count: number, at: number) => void;

const KINDS: readonly unknown[] = [
  Uint8Array,
  Int32Array,
  Float64Array,
  Int16Array,
  Uint16Array,
  Float32Array,
  Int8Array,
  Uint32Array,
];
const picks = new Map<number, Pick>();

/** Fills a slot with the elements of `source` at the indexes in another slot. */
function pick(source: NumberArray, indexKind: Kind, indexSlot: number, count: number, kind: Kind, slot: number): void {
  const bank = bankOf(slot);
  const key =
    (((bank * 2 + indexSlot) * 8 + KINDS.indexOf(indexKind)) * 8 + KINDS.indexOf(kind)) * 8 +
    KINDS.indexOf(source.constructor);
  let kernel = picks.get(key);
  if (!kernel) {
    kernel = compileStaged<Pick>(
      [declareSlot('indexes', indexKind, indexSlot), declareBank('target', kind, bank)],
      `function pick(source, count, at) {\n  ${unrolled('target[(at + i) | 0] = source[indexes[i]];', 8)}\n}`,
      source.constructor.name,
    );
    picks.set(key, kernel);
  }
  kernel(source, count, placeInBank(kind, slot));
}

/** With fewer rows than this, a plain loop is done before the stage is set. */
const FEWEST_STAGED = 48;

export function stageArray(
  source: NumberArray,
  rows: Int32Array,
  count: number,
  slot: number,
  kind: Kind = kindOf(source),
): void {
  if (count < FEWEST_STAGED) {
    const target = slotArray(kind, slot);
    for (let i = 0; i < count; i++) target[i] = source[rows[i]];
  } else if (kind === kindOf(source) && areConsecutive(rows)) {
    copyElements(source, rows[0], rows[0] + count, slotArray(kind, slot), 0);
  } else {
    slotArray(Int32Array, INDEXES).set(rows.length === count ? rows : rows.subarray(0, count));
    pick(source, Int32Array, INDEXES, count, kind, slot);
  }
}

/** Numbers, or a dictionary of them. */
export type Numbers = NumberVector | (DictionaryVector & { readonly entries: NumberVector });

export function flatNumbers(vector: Numbers): NumberVector {
  return vector.encoding === 'dictionary' ? vector.entries : vector;
}

/** Puts the values in `slot`, as an array of `kind`, and the NULL flags, if the vector has them, in the next. */
export function stageNumbers(vector: Numbers, rows: Int32Array, count: number, slot: number, kind: Kind): void {
  const { values, nulls } = flatNumbers(vector);
  if (vector.encoding === 'numbers') {
    stageArray(values, rows, count, slot, kind);
    if (nulls) stageArray(nulls, rows, count, slot + 1);
    return;
  }
  stageArray(vector.codes, rows, count, CODES);
  pick(values, kindOf(vector.codes), CODES, count, kind, slot);
  if (nulls) pick(nulls, kindOf(vector.codes), CODES, count, Uint8Array, slot + 1);
}

/** Sets `target[i]` to `source[rows[i]]`, for any count of rows. `target` is of the source's kind, and may be `rows`. */
export function pickElements(source: NumberArray, rows: Int32Array, count: number, target: NumberArray): void {
  if (areConsecutive(rows)) return copyElements(source, rows[0], rows[0] + count, target, 0);
  const picked = slotArray(kindOf(source), PICKED);
  for (let start = 0; start < count; start += STAGE_ROWS) {
    const length = Math.min(STAGE_ROWS, count - start);
    stageArray(source, start === 0 ? rows : rows.subarray(start), length, PICKED);
    target.set(picked.subarray(0, length), start);
  }
}
