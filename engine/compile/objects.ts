// The loops between JS objects and columns. Keys reach them as data; each set of keys gets a function of its own, so
// that V8 sees one key at each property access and compiles it as it would `row.name`.
import { compileBound } from './kernel.js';
import { unrolled } from './stage.js';

/** The values that a loop stores in a field's output by itself. */
export type ValueForm = keyof typeof FORMS;

export interface RowField {
  readonly key: string | number;
  /** Read the property only where it is the row's own. */
  readonly own: boolean;
  readonly form: ValueForm;
}

export interface RowLoopShape {
  /** With `scalars`, a row is itself the value of every field. */
  readonly layout: 'objects' | 'arrays' | 'scalars';
  readonly fields: readonly RowField[];
  /** Keys to report when a row has them. */
  readonly absentKeys: readonly string[];
  /** When present, a row whose keys are not these, or the first of these, is reported. */
  readonly knownKeys?: readonly (string | number)[];
}

/** What a loop leaves to its caller. A `position` counts from the start of the batch. */
export interface RowLoopEvents {
  /** The value is not of its field's form, and has not been stored. */
  onValue(field: number, position: number, value: unknown): void;
  /** The row is not an object or array. Gives the row to read in its place. */
  onRow(position: number): object;
  onKey(position: number): void;
}

export type RowLoop = (
  rows: readonly unknown[],
  start: number,
  count: number,
  outputs: readonly unknown[],
  events: RowLoopEvents,
) => void;

/** The most milliseconds whose microseconds are still a safe integer. */
const SAFE_MILLISECONDS = Math.floor(Number.MAX_SAFE_INTEGER / 1000);

const FORMS = {
  boolean: { test: "typeof value === 'boolean'", stored: 'value ? 1 : 0' },
  int32: { test: "typeof value === 'number' && (value | 0) === value", stored: 'value' },
  safeInteger: { test: 'Number.isSafeInteger(value)', stored: 'value + 0' },
  float: { test: "typeof value === 'number'", stored: 'value' },
  floatExceptNaN: { test: "typeof value === 'number' && value === value", stored: 'value' },
  string: { test: "typeof value === 'string'", stored: 'value' },
  date: {
    test: `value instanceof Date && Math.abs(value.getTime()) <= ${SAFE_MILLISECONDS}`,
    stored: 'value.getTime() * 1000',
  },
  other: { test: 'false', stored: 'value' },
};

const ROW_CHECKS = {
  objects: "if (typeof row !== 'object' || row === null) row = events.onRow(i);",
  arrays: 'if (!Array.isArray(row)) row = events.onRow(i);',
  scalars: '',
};

/** A longer loop than this would take V8 more time to compile than unrolling it saves. */
const FEW_FIELDS = 4;

/** A loop that copies the fields of `count` rows into `outputs`, checking each value's kind on the way. */
export function compileRowLoop(shape: RowLoopShape): RowLoop {
  const { layout, fields, absentKeys, knownKeys } = shape;
  const readRow = `
      let row = rows[(start + i) | 0];
      ${ROW_CHECKS[layout]}
      ${lines(fields, (field, n) => copyField(field, n, layout))}
      ${lines(absentKeys, (_, n) => `if (row[absent${n}] !== undefined) events.onKey(i);`)}
      ${knownKeys ? checkKeys(layout) : ''}`;
  const source = `(keys, absentKeys, knownKeys) => {
  ${lines(fields, (_, n) => `const key${n} = keys[${n}];`)}
  ${lines(absentKeys, (_, n) => `const absent${n} = absentKeys[${n}];`)}
  return function readRows(rows, start, count, outputs, events) {
    ${lines(fields, (_, n) => `const output${n} = outputs[${n}];`)}
    ${unrolled(readRow, fields.length <= FEW_FIELDS && !knownKeys ? 4 : 1)}
  };
}`;
  const keys = fields.map((field) => field.key);
  const variant = JSON.stringify([keys, absentKeys, knownKeys]);
  return compileBound(
    source,
    variant,
    keys.map((key) => (typeof key === 'string' ? interned(key) : key)),
    absentKeys.map(interned),
    knownKeys,
  );
}

function copyField({ own, form }: RowField, n: number, layout: RowLoopShape['layout']): string {
  const property = own ? `Object.hasOwn(row, key${n}) ? row[key${n}] : undefined` : `row[key${n}]`;
  return `{
        const value = ${layout === 'scalars' ? 'row' : property};
        if (${FORMS[form].test}) output${n}[i] = ${FORMS[form].stored};
        else events.onValue(${n}, i, value);
      }`;
}

/** `for...in` walks a list that V8 caches for each hidden class, where `Object.keys` would allocate. */
function checkKeys(layout: RowLoopShape['layout']): string {
  if (layout === 'arrays') return 'if (row.length > knownKeys.length) events.onKey(i);';
  return `let next = 0;
      for (const key in row) {
        if (key !== knownKeys[next++]) { events.onKey(i); break; }
      }`;
}

/** Makes `count` rows from columns of values, and stores them in `target` from `at`. */
export type RowBuilder = (columns: readonly ArrayLike<unknown>[], count: number, target: unknown[], at: number) => void;

/** A computed key defines a property, so even `__proto__` is a column like any other. */
export function compileObjectBuilder(keys: readonly string[]): RowBuilder {
  return compileBuilder(keys, `{ ${keys.map((_, n) => `[key${n}]: column${n}[i]`).join(', ')} }`);
}

export function compileArrayBuilder(keys: readonly string[]): RowBuilder {
  return compileBuilder(keys, `[${keys.map((_, n) => `column${n}[i]`).join(', ')}]`);
}

function compileBuilder(keys: readonly string[], row: string): RowBuilder {
  const source = `(keys) => {
  ${lines(keys, (_, n) => `const key${n} = keys[${n}];`)}
  return function buildRows(columns, count, target, at) {
    ${lines(keys, (_, n) => `const column${n} = columns[${n}];`)}
    for (let i = 0; i < count; i++) target[at + i] = ${row};
  };
}`;
  return compileBound(source, JSON.stringify(keys), keys.map(interned));
}

/** V8's one copy of a property's name. With any other string of the same text, a computed key is ten times as slow. */
export function interned(key: string): string {
  return Object.keys({ [key]: null })[0];
}

function lines<T>(items: readonly T[], line: (item: T, index: number) => string): string {
  return items.map(line).join('\n      ');
}
