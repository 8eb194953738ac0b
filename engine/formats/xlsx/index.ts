import { BOOLEAN, VARCHAR } from '../../types/logical-type.js';
import type { FileFormat, FileReader } from '../format.js';
import { parseRange } from './address.js';
import { openSheet } from './source.js';
import { xlsxWriter } from './writer.js';

const reader: FileReader = {
  name: 'read_xlsx',
  description: 'The rows of a sheet of Excel workbooks.',
  example: "read_xlsx('pets.xlsx', sheet = 'Sheet1')",
  options: {
    sheet: VARCHAR,
    range: VARCHAR,
    header: BOOLEAN,
    all_varchar: BOOLEAN,
    empty_as_varchar: BOOLEAN,
    ignore_errors: BOOLEAN,
    stop_at_empty: BOOLEAN,
    normalize_names: BOOLEAN,
  },
  prepare({ options, session }) {
    const range = options.text('range');
    const sheet = options.text('sheet');
    const settings = {
      range: range === undefined ? undefined : parseRange(range),
      header: options.flag('header'),
      allVarchar: options.flag('all_varchar') ?? false,
      emptyAsVarchar: options.flag('empty_as_varchar') ?? false,
      ignoresErrors: options.flag('ignore_errors') ?? false,
      stopsAtEmpty: options.flag('stop_at_empty') ?? false,
      normalizesNames: options.flag('normalize_names') ?? false,
    };
    return (file) => openSheet(file, sheet, settings, session);
  },
};

export const xlsxFormat: FileFormat = { name: 'xlsx', extensions: ['xlsx'], readers: [reader], writer: xlsxWriter };
