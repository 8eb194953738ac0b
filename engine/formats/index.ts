import type { FunctionFamily, TableFunction } from '../functions/record.js';
import { arrowFormat, arrowStreamFormat } from './arrow/index.js';
import { csvFormat } from './csv/index.js';
import type { FileFormat, FileReader } from './format.js';
import { extensionOf, fileSignatures } from './io/locate.js';
import { jsonFormat } from './json/index.js';
import { MULTI_FILE_OPTIONS, MultiFileSource } from './multi-file/source.js';
import { parquetFormat } from './parquet/index.js';
import { wholeFileFunctions } from './whole-files.js';
import { xlsxFormat } from './xlsx/index.js';

export const FORMATS: readonly FileFormat[] = [
  csvFormat,
  jsonFormat,
  parquetFormat,
  arrowFormat,
  arrowStreamFormat,
  xlsxFormat,
];

export function formatOfPath(path: string): FileFormat | undefined {
  return FORMATS.find((format) => format.extensions.includes(extensionOf(path)));
}

export function readerFunction(reader: FileReader, format?: FileFormat): TableFunction {
  const { name, aliases, description, example } = reader;
  const options = { ...MULTI_FILE_OPTIONS, ...reader.options };
  const signatures = fileSignatures(options, (call) => new MultiFileSource(reader, call), format);
  return { kind: 'table', name, aliases, description, example, signatures };
}

/** Formats may share a reader, which is declared with the first of them. */
function ownReaders(format: FileFormat): FileReader[] {
  return format.readers.filter((reader) => FORMATS.find((each) => each.readers.includes(reader)) === format);
}

export const fileFamilies: readonly FunctionFamily[] = [
  {
    title: 'Files',
    functions: [
      ...FORMATS.flatMap((format) => [
        ...ownReaders(format).map((reader) => readerFunction(reader, format)),
        ...(format.functions ?? []),
      ]),
      ...wholeFileFunctions,
    ],
  },
];
