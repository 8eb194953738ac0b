import { SmewError } from '../../engine/errors/error.js';
import type { TableFunction } from '../../engine/functions/record.js';
import { BATCH_ROWS } from '../../engine/host/batch-source.js';
import { isIterable } from '../../engine/host/iterable.js';
import { propertyOf } from '../../engine/host/names.js';
import { openWhole } from '../../engine/host/reading.js';
import { describeKind, isRecord } from '../../engine/host/value-kind.js';
import type { Field } from '../../engine/types/logical-type.js';
import type { Value } from '../../engine/types/value.js';
import { chunkOf } from '../../engine/vector/build.js';
import type { TableSource } from '../../engine/vector/source.js';
import type { Chunk } from '../../engine/vector/vector.js';
import { stepOf } from '../query/step.js';
import type { Runner } from '../runner.js';
import { Boundary } from './boundary.js';
import type { TableFunctionDefinition } from './definitions.js';

/** What the optimizer is told of a function's rows, which no one has counted. */
const ASSUMED_ROWS = 1000;
/** The first chunk is small, so that a LIMIT asks little of a slow generator. */
const FIRST_CHUNK_ROWS = 16;

export function tableRecord(runner: Runner, definition: TableFunctionDefinition): TableFunction {
  const boundary = new Boundary(runner, definition, { columns: true, rows: true });
  const { name } = definition;
  const rows = boundary.guard(definition, 'rows');
  const fields =
    definition.columns &&
    Object.entries(definition.columns).map(([name, type]) => ({ name, type: boundary.typeOf(type) }));
  if (fields?.length === 0) throw new SmewError('InvalidInput', `${name} needs at least one column`);
  const readRow = fields && rowReader(boundary, fields);
  return {
    kind: 'table',
    ...boundary.documentation,
    signatures: [
      {
        parameters: boundary.parameters,
        columns: fields && (() => fields),
        open(call) {
          const make = (): unknown => rows(...boundary.argumentsOf(call.arguments.map(({ value }) => value)));
          if (fields && readRow) return streamedSource(boundary, fields, make, readRow);
          const data = make();
          return stepOf(data)?.run() ?? openWhole(data, name) ?? notRows(name, data);
        },
      },
    ],
  };
}

function notRows(name: string, data: unknown): never {
  throw new SmewError(
    'InvalidInput',
    `${name} must give rows, such as an array or a generator, not ${describeKind(data)}`,
  );
}

function rowReader(boundary: Boundary, fields: readonly Field[]): (row: unknown) => Value[] {
  const importers = fields.map(({ name, type }) => boundary.importer(type, `The column "${name}"`));
  return (row) => {
    if (isRecord(row)) return fields.map(({ name }, i) => importers[i](propertyOf(row, name)));
    if (Array.isArray(row) && row.length === fields.length) return row.map((value, i) => importers[i](value));
    const reason = `Each row of ${boundary.documentation.name} must be an object, or an array of ${fields.length} values`;
    throw new SmewError('InvalidInput', reason);
  };
}

function streamedSource(
  boundary: Boundary,
  columns: readonly Field[],
  make: () => unknown,
  readRow: (row: unknown) => Value[],
): TableSource {
  const { name } = boundary.documentation;
  function* read(wanted: readonly number[]): Generator<Chunk> {
    const data = make();
    if (typeof data !== 'object' || data === null || !isIterable(data)) notRows(name, data);
    const types = wanted.map((column) => columns[column].type);
    let batch: Value[][] = [];
    let size = FIRST_CHUNK_ROWS;
    for (const row of guarded(boundary, data)) {
      const values = readRow(row);
      if (batch.push(wanted.map((column) => values[column])) < size) continue;
      yield chunkOf(types, batch);
      batch = [];
      size = Math.min(2 * size, BATCH_ROWS);
    }
    if (batch.length > 0) yield chunkOf(types, batch);
  }
  return {
    name,
    columns,
    estimateRows: () => ASSUMED_ROWS,
    scan: (request) => ({ kind: 'local', morselCount: 1, read: () => read(request.columns) }),
  };
}

function* guarded(boundary: Boundary, rows: Iterable<unknown>): Generator<unknown> {
  try {
    yield* rows;
  } catch (error) {
    throw boundary.failure(error);
  }
}
