// A column of lists, structs, maps or variants, put together from the levels and values of its leaves.
import type { MapEntry, Value } from '../../../types/value.js';
import { valuesOf } from '../../../vector/read.js';
import { boxedVector, type Vector } from '../../../vector/vector.js';
import { Damage } from '../../damage.js';
import { type LeafShape, leavesOf, type ListShape, type Shape, type StructShape } from '../metadata/schema.js';
import { unshredder } from '../variant/unshred.js';
import { type ColumnReader, endsEarly } from './flat-column.js';
import type { Page, PageReader } from './pages.js';

/** Nested values are JS objects, which should die young. */
const ROWS_AT_ONCE = 2048;

/** The entries of one leaf for some whole rows. */
interface Entries {
  readonly repetitions: number[];
  readonly definitions: number[];
  /** NULL for an entry that is no value. */
  readonly values: Value[];
}

class LeafRows {
  readonly #defined: number;
  #page: Page | undefined;
  #values: readonly Value[] = [];
  #nextEntry = 0;
  #nextValue = 0;

  constructor(
    leaf: LeafShape,
    readonly pages: PageReader,
  ) {
    this.#defined = leaf.defined;
  }

  /** A row may run on over several pages. */
  take(rowCount: number): Entries {
    const entries: Entries = { repetitions: [], definitions: [], values: [] };
    let rows = 0;
    for (let page; (page = this.#currentPage());) {
      const { repetitions, definitions, count } = page;
      for (; this.#nextEntry < count; this.#nextEntry++) {
        const repetition = repetitions ? repetitions[this.#nextEntry] : 0;
        if (repetition === 0 && rows++ === rowCount) return entries;
        const definition = definitions ? definitions[this.#nextEntry] : this.#defined;
        entries.repetitions.push(repetition);
        entries.definitions.push(definition);
        entries.values.push(definition === this.#defined ? this.#values[this.#nextValue++] : null);
      }
    }
    return rows === rowCount ? entries : this.pages.locate(endsEarly);
  }

  #currentPage(): Page | undefined {
    if (this.#page && this.#nextEntry < this.#page.count) return this.#page;
    this.#page = this.pages.next();
    this.#values = this.#page ? valuesOf(this.#page.values) : [];
    this.#nextEntry = this.#nextValue = 0;
    return this.#page;
  }
}

export class NestedColumn implements ColumnReader {
  readonly #shape: Shape;
  readonly #leaves: ReadonlyMap<number, LeafRows>;

  constructor(shape: Shape, pagesOf: (leaf: LeafShape) => PageReader) {
    this.#shape = shape;
    this.#leaves = new Map(leavesOf(shape).map((leaf) => [leaf.index, new LeafRows(leaf, pagesOf(leaf))]));
  }

  available(): number {
    return ROWS_AT_ONCE;
  }

  take(count: number): Vector {
    const entries = new Map([...this.#leaves].map(([index, rows]) => [index, rows.take(count)]));
    const [first] = this.#leaves.values();
    const values = first.pages.locate(() => {
      const rows = assemble(this.#shape, 0, (shape) => entries.get(leavesOf(shape)[0].index) as Entries);
      return rows.length === count ? rows : disagree();
    });
    return boxedVector(this.#shape.type, values);
  }
}

type EntriesOf = (shape: Shape) => Entries;

function disagree(): never {
  throw new Damage('the levels of its nested values do not fit together');
}

/** One value for each item of the innermost list around the shape. Such an item exists from the level `exists` up. */
function assemble(shape: Shape, exists: number, entriesOf: EntriesOf): Value[] {
  if (shape.kind === 'list') return assembleLists(shape, exists, entriesOf);
  if (shape.kind !== 'leaf') return assembleStructs(shape, exists, entriesOf);
  const { values, definitions } = entriesOf(shape);
  return exists === 0 ? values : values.filter((_, i) => definitions[i] >= exists);
}

function assembleStructs(shape: StructShape, exists: number, entriesOf: EntriesOf): Value[] {
  const fields = shape.fields.map((field) => assemble(field, exists, entriesOf));
  const { repetitions, definitions } = entriesOf(shape);
  const structs: Value[] = [];
  for (let i = 0; i < definitions.length; i++) {
    if (repetitions[i] > shape.repeated || definitions[i] < exists) continue;
    const at = structs.length;
    structs.push(definitions[i] < shape.defined ? null : fields.map((field) => field[at]));
  }
  if (fields.some((field) => field.length !== structs.length)) disagree();
  return shape.kind === 'variant' ? structs.map(unshredder(shape)) : structs;
}

function assembleLists(shape: ListShape, exists: number, entriesOf: EntriesOf): Value[] {
  const { defined, repeated } = shape;
  const items = assemble(shape.item, defined + 1, entriesOf);
  const { repetitions, definitions } = entriesOf(shape);
  const lists: Value[] = [];
  let list: Value[] | null = null;
  let next = 0;
  for (let i = 0; i < definitions.length; i++) {
    if (repetitions[i] > repeated + 1 || definitions[i] < exists) continue;
    if (repetitions[i] <= repeated) lists.push((list = definitions[i] < defined ? null : []));
    if (definitions[i] > defined) (list ?? disagree()).push(items[next++]);
  }
  if (next !== items.length) disagree();
  if (shape.type.id === 'MAP' && items.some((entry) => ((entry ?? [null]) as MapEntry)[0] === null))
    throw new Damage('a key of a MAP is NULL');
  return lists;
}
