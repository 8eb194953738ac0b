// Splits the values of a column into the levels and the values of its leaves.
import { heap } from '../../../memory/allocator.js';
import type { Value } from '../../../types/value.js';
import { vectorOf } from '../../../vector/build.js';
import { gather } from '../../../vector/gather.js';
import { valuesOf } from '../../../vector/read.js';
import { boxedVector, dictionaryVector, type Vector } from '../../../vector/vector.js';
import { type LeafShape, leavesOf, type Shape } from '../metadata/schema.js';
import { convertOrNull } from './layout.js';
import type { Conversion } from './stored-type.js';

export interface LeafEntries {
  readonly leaf: LeafShape;
  readonly repetitions?: Uint8Array;
  readonly definitions: Uint8Array;
  /** Of the entries that are values. None is NULL, though a dictionary's unused entry may be. */
  readonly values: Vector;
}

export function entriesOf(shape: Shape, vector: Vector, convert: Conversion | undefined): LeafEntries[] {
  if (shape.kind === 'leaf') return [flatEntries(shape, vector, convert)];
  const leaves = leavesOf(shape);
  const builders = leaves.map((): Builder => ({ repetitions: [], definitions: [], values: [] }));
  const add = adder(shape, (leaf) => builders[leaf.index - leaves[0].index]);
  for (const value of valuesOf(vector)) add(convertOrNull(convert, value), 0);
  return builders.map(({ repetitions, definitions, values }, i) => ({
    leaf: leaves[i],
    repetitions: leaves[i].repeated > 0 ? Uint8Array.from(repetitions) : undefined,
    definitions: Uint8Array.from(definitions),
    values: vectorOf(leaves[i].type, values),
  }));
}

/** 1 for each value, 0 for each NULL. */
function presenceOf(vector: Vector): Uint8Array {
  const present = new Uint8Array(vector.length).fill(1);
  if (vector.encoding === 'dictionary') {
    const entries = presenceOf(vector.entries);
    if (entries.includes(0)) for (let i = 0; i < present.length; i++) present[i] = entries[vector.codes[i]];
  } else if (vector.encoding === 'boxed') {
    for (let i = 0; i < present.length; i++) if (vector.values[i] === null) present[i] = 0;
  } else if (vector.nulls) {
    for (let i = 0; i < present.length; i++) present[i] ^= vector.nulls[i];
  }
  return present;
}

function flatEntries(leaf: LeafShape, vector: Vector, convert: Conversion | undefined): LeafEntries {
  const definitions = presenceOf(vector);
  let values = vector;
  if (definitions.includes(0)) {
    const rows = new Int32Array(vector.length);
    let count = 0;
    for (let i = 0; i < vector.length; count += definitions[i++]) rows[count] = i;
    values = gather(vector, rows, count, heap);
  }
  return { leaf, definitions, values: convert ? converted(leaf, values, convert) : values };
}

function converted({ type }: LeafShape, vector: Vector, convert: Conversion): Vector {
  if (vector.encoding !== 'dictionary')
    return vectorOf(
      type,
      valuesOf(vector).map((value) => convert(value as never)),
    );
  // An entry that no row uses must not be converted, since that can fail.
  const entries = valuesOf(vector.entries);
  const stored: Value[] = entries.map(() => null);
  for (let i = 0; i < vector.length; i++) stored[vector.codes[i]] ??= convert(entries[vector.codes[i]] as never);
  return dictionaryVector(vector.length, vector.codes, boxedVector(type, stored));
}

interface Builder {
  readonly repetitions: number[];
  readonly definitions: number[];
  readonly values: Value[];
}

type Adder = (value: Value, repetition: number) => void;

function adder(shape: Shape, builderOf: (leaf: LeafShape) => Builder): Adder {
  const builders = leavesOf(shape).map(builderOf);
  const mark = (repetition: number, definition: number): void => {
    for (const builder of builders) {
      builder.repetitions.push(repetition);
      builder.definitions.push(definition);
    }
  };
  const parts = (shape.kind === 'leaf' ? [] : shape.kind === 'list' ? [shape.item] : shape.fields).map((part) =>
    adder(part, builderOf),
  );
  return (value, repetition) => {
    if (value === null) return mark(repetition, shape.defined - 1);
    const values = value as readonly Value[];
    if (shape.kind === 'leaf') builders[0].values.push(value);
    if (shape.kind === 'leaf' || values.length === 0) mark(repetition, shape.defined);
    else if (shape.kind !== 'list') for (let i = 0; i < parts.length; i++) parts[i](values[i], repetition);
    else for (let i = 0; i < values.length; i++) parts[0](values[i], i === 0 ? repetition : shape.repeated + 1);
  };
}
