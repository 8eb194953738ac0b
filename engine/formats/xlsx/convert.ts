import { castValue } from '../../casts/cast.js';
import { formatter } from '../../casts/format.js';
import type { LogicalType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';

/** A whole number has no point, as in the sheet. */
export function cellText(type: LogicalType, value: Value): string {
  return type.id === 'DOUBLE' && Number.isSafeInteger(value) ? String(value) : formatter(type)(value);
}

/** A cell's value in the type of its column. What does not fit, as under `ignore_errors`, is NULL. */
export function cellAs(columnType: LogicalType, type: LogicalType, value: Value): Value {
  if (type === columnType) return value;
  if (columnType.id === 'VARCHAR') return cellText(type, value);
  if (columnType.id === 'INTERVAL' && type.id === 'TIME') return { months: 0, days: 0, micros: value as number };
  const isCastable = type.id === 'VARCHAR' || (type.id === 'DATE' && columnType.id === 'TIMESTAMP');
  return isCastable ? castValue({ type, value }, columnType, { lenient: true }) : null;
}
