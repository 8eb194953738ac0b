import type { BoundQuery } from '../binder/context.js';
import { uniqueNames, withoutNullType } from '../binder/index.js';
import { SmewError } from '../errors/error.js';
import { outputOf } from '../plan/output.js';
import type { Plan } from '../plan/plan.js';
import { BIGINT, BOOLEAN, type Field } from '../types/logical-type.js';
import { chunkOf } from '../vector/build.js';
import type { Statement } from '../sql/ast/index.js';
import type { Attempt } from './attempt.js';
import { asTask, type Rows, type Task } from './request.js';

/** A statement that has been bound, and can now be explained or run. */
export interface Planned {
  /** The queries that it will run. */
  readonly plans: readonly Plan[];
  run(): Task<Rows>;
}

const COUNT_COLUMNS: readonly Field[] = [{ name: 'Count', type: BIGINT }];

/** The result of a statement that makes an object. */
export const CREATED: Rows = { columns: COUNT_COLUMNS, chunks: [] };

/** The result of any other statement that has nothing to say. */
export const SUCCESS: Rows = { columns: [{ name: 'Success', type: BOOLEAN }], chunks: [] };

export function countOf(rowsChanged: number): Rows {
  return { columns: COUNT_COLUMNS, chunks: [chunkOf([BIGINT], [[rowsChanged]])], rowsChanged };
}

/** A statement with no query in it, which does all its work when it is run. */
export function immediate(action: () => Rows | void): Planned {
  return {
    plans: [],
    run: () => asTask(() => action() ?? SUCCESS),
  };
}

export function fieldsOf({ plan, names }: BoundQuery): Field[] {
  return outputOf(plan).map(({ type }, column) => ({ name: names[column], type }));
}

/** A query's columns as a table or view has them: renamed by `aliases`, each name once, and no type left open. */
export function storableColumns(fields: readonly Field[], aliases: readonly string[] = [], strict = true): Field[] {
  if (strict && aliases.length > fields.length) {
    throw new SmewError(
      'Binder',
      `${aliases.length} column names were given, but the query has ${fields.length} columns`,
    );
  }
  const names = uniqueNames(fields.map((field, column) => aliases[column] ?? field.name));
  return fields.map(({ type }, column) => ({ name: names[column], type: withoutNullType(type) }));
}

/** Binds a statement that another holds. */
export type Planner = (statement: Statement, attempt: Attempt) => Planned;
