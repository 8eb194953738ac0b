import type { FunctionFamily, TableFunction } from '../functions/record.js';
import { csvFormat } from './csv/index.js';
import type { FileFormat, FileReader } from './format.js';
import { fileSignatures } from './io/locate.js';
import { MULTI_FILE_OPTIONS, MultiFileSource } from './multi-file/source.js';
import { wholeFileFunctions } from './whole-files.js';
import { parquetFormat } from './parquet/format.js';

// prettier-ignore
export const FORMATS: readonly FileFormat[] = [
  csvFormat,
  parquetFormat,
];

/** The format that a path's extension names. A further `.gz` or `.zst` and a URL's query do not count. */
export function formatOfPath(path: string): FileFormat | undefined {
  const extension = /\.(\w+?)(?:\.(?:gz|zst))?(?:\?[^/]*)?$/.exec(path.toLowerCase())?.[1] ?? '';
  return FORMATS.find((format) => format.extensions.includes(extension));
}

export function readerFunction(reader: FileReader): TableFunction {
  const { name, aliases, description, example } = reader;
  const options = { ...MULTI_FILE_OPTIONS, ...reader.options };
  const signatures = fileSignatures(options, (call) => new MultiFileSource(reader, call));
  return { kind: 'table', name, aliases, description, example, signatures };
}

export const fileFamilies: readonly FunctionFamily[] = [
  {
    title: 'Files',
    functions: [
      ...FORMATS.flatMap((format) => [...format.readers.map(readerFunction), ...(format.functions ?? [])]),
      ...wholeFileFunctions,
    ],
  },
];
