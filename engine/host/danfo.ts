import { SmewError } from '../errors/error.js';
import { loadDanfo } from '../platform/packages.js';
import type { LogicalType } from '../types/logical-type.js';
import { isIntegerType } from '../types/representation.js';
import { objectKeys } from './names.js';
import type { RowData } from './row-guess.js';
import { type ChunkedRows, exportArrays } from './rows-out.js';
import type { ExportOptions } from './value-out.js';

/** What Smew needs of a danfo.js DataFrame or Series. */
export interface DanfoFrame {
  readonly $isSeries: boolean;
  readonly columns: readonly string[];
  readonly values: readonly unknown[];
}

export function isDanfoFrame(value: object): value is DanfoFrame {
  const frame = value as Partial<DanfoFrame>;
  return typeof frame.$isSeries === 'boolean' && Array.isArray(frame.columns) && Array.isArray(frame.values);
}

/** Types come from the values, since `dtypes` calls '007' an integer. NaN is how danfo marks a missing value. */
export function danfoRows(frame: DanfoFrame, name: string): RowData {
  const columnNames = frame.columns.map(String);
  const isUnnamedSeries = frame.$isSeries && columnNames[0] === '0';
  return {
    name,
    rows: frame.values,
    owner: frame,
    layout: frame.$isSeries ? 'scalars' : 'arrays',
    columnNames: isUnnamedSeries ? undefined : columnNames,
    nanIsNull: true,
  };
}

/** Builds a frame with the given class, or with the installed `danfojs-node`'s. */
export function exportDanfo<Frame>(rows: ChunkedRows, options: ExportOptions, frameClass: unknown): Frame {
  const DataFrame = (frameClass ?? loadDanfo()?.DataFrame) as
    (new (rows: unknown, options: object) => Frame) | undefined;
  if (!DataFrame) {
    throw new SmewError('InvalidInput', 'toDanfo needs danfo.js: install danfojs-node, or pass its DataFrame class');
  }
  const columns = objectKeys(rows.columns);
  return new DataFrame(exportArrays(rows, options), { columns, dtypes: rows.columns.map(({ type }) => dtypeOf(type)) });
}

/** Left to itself, danfo would guess from the first values, and take '007' for a number. */
function dtypeOf(type: LogicalType): string {
  if (isIntegerType(type)) return 'int32';
  if (type.id === 'DOUBLE' || type.id === 'FLOAT' || type.id === 'DECIMAL') return 'float32';
  if (type.id === 'DATE' || type.id.startsWith('TIMESTAMP')) return 'datetime';
  return type.id === 'BOOLEAN' ? 'boolean' : 'string';
}
