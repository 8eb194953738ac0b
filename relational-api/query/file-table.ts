import { SmewError } from '../../engine/errors/error.js';
import { formatOfPath } from '../../engine/formats/index.js';
import { isBlob } from '../../engine/host/blob.js';
import type * as ast from '../../engine/sql/ast/index.js';
import { selectAll } from './nodes.js';

/** The query that reads a `File` or a `URL` in the format that its name gives; `undefined` for any other value. */
export function fileQuery(value: unknown): ast.Query | undefined {
  if (!(value instanceof URL) && !isBlob(value)) return undefined;
  const name = value instanceof URL ? value.pathname : (value.name ?? '');
  const reader = formatOfPath(name)?.readers[0];
  if (reader) return selectAll({ kind: 'tableFunction', name: [reader.name], args: [{ kind: 'hostValue', value }] });
  const subject = name === '' ? 'A Blob has no name to' : `The name "${name}" does not`;
  throw new SmewError(
    'InvalidInput',
    `${subject} tell its format. Give it to a reader, such as readCsv or readParquet`,
  );
}
