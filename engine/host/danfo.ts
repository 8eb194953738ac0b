import type { RowData } from './row-guess.js';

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
