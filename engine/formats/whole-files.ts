// Table functions that give a row for each file.
import type { TableFunction } from '../functions/record.js';
import { BIGINT, BLOB, type Field, type LogicalType, TIMESTAMPTZ, VARCHAR } from '../types/logical-type.js';
import type { Value } from '../types/value.js';
import { chunkOf } from '../vector/build.js';
import type { TableSource } from '../vector/source.js';
import { decodeUtf8 } from '../vector/utf8.js';
import type { Chunk } from '../vector/vector.js';
import { damaged, type InputFile, readBytes } from './io/input.js';
import { fileSignatures } from './io/locate.js';
import { skipValidUtf8 } from './text/encoding.js';

/** A little under the longest string that JavaScript holds. */
const LARGEST_CONTENT = 500 << 20;

interface FileColumn extends Field {
  of(file: InputFile): Value;
}

/** Only the columns that a query uses are computed, so listing sizes reads no contents. */
function listing(name: string, columns: readonly FileColumn[], files: readonly InputFile[]): TableSource {
  return {
    name,
    columns: columns.map((column) => ({ name: column.name, type: column.type })),
    estimateRows: () => files.length,
    scan(request) {
      const wanted = request.columns.map((i) => columns[i]);
      const types = wanted.map(({ type }) => type);
      const read = (i: number): Chunk[] => [chunkOf(types, [wanted.map((column) => column.of(files[i]))])];
      return { kind: 'local', morselCount: files.length, read };
    },
  };
}

function bytesOf(file: InputFile): Uint8Array {
  if (file.size > LARGEST_CONTENT) throw damaged(file, `one value holds at most ${LARGEST_CONTENT} bytes`);
  return readBytes(file, 0, file.size);
}

function textOf(file: InputFile): string {
  const bytes = bytesOf(file);
  const valid = skipValidUtf8(bytes, 0, bytes.length);
  if (valid < bytes.length) throw damaged(file, `it is not valid UTF-8 at offset ${valid}. read_blob reads any bytes`);
  return decodeUtf8(bytes, 0, bytes.length);
}

function contentsFunction(name: string, type: LogicalType, contents: FileColumn['of'], form: string): TableFunction {
  const columns: FileColumn[] = [
    { name: 'filename', type: VARCHAR, of: (file) => file.name },
    { name: 'content', type, of: contents },
    { name: 'size', type: BIGINT, of: (file) => file.size },
    {
      name: 'last_modified',
      type: TIMESTAMPTZ,
      of: ({ modified }) => (modified === undefined ? null : Math.floor(modified / 1000) * 1e6),
    },
  ];
  return {
    kind: 'table',
    name,
    description: `A row for each file, with its name, its contents as ${form}, its size and the time of its last change.`,
    example: `${name}('pets.csv')`,
    signatures: fileSignatures({}, ({ files }) => listing(name, columns, files), { mayBeNone: true }),
  };
}

const NAME_COLUMN: FileColumn = { name: 'file', type: VARCHAR, of: (file) => file.name };

export const wholeFileFunctions: readonly TableFunction[] = [
  contentsFunction('read_text', VARCHAR, textOf, 'text'),
  contentsFunction('read_blob', BLOB, bytesOf, 'a BLOB'),
  {
    kind: 'table',
    name: 'glob',
    description: 'The names of the files that a pattern with `*`, `?`, `[a-z]` and `**` matches.',
    example: "glob('pets.*')",
    signatures: fileSignatures({}, ({ files }) => listing('glob', [NAME_COLUMN], files), { mayBeNone: true }),
  },
];
