import type { FileFormat } from '../format.js';
import { anyOptions } from '../options.js';
import { prepareCsv } from './reader.js';
import { READ_OPTIONS } from './settings.js';
import { sniffCsv } from './sniff-function.js';
import { csvWriter } from './writer.js';

export const csvFormat: FileFormat = {
  name: 'csv',
  extensions: ['csv', 'tsv'],
  readers: [
    {
      name: 'read_csv',
      aliases: ['read_csv_auto'],
      description: 'The rows of CSV files, whose dialect, header, types and encoding are detected unless given.',
      example: "read_csv('pets.csv', header = true)",
      options: READ_OPTIONS,
      copyOptions: anyOptions('null separator'),
      prepare: prepareCsv,
    },
  ],
  writer: csvWriter,
  functions: [sniffCsv],
};
