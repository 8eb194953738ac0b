import { DATE, type LogicalType, TIMESTAMP } from '../../types/logical-type.js';
import type { Reading } from './reading.js';

/** In order of preference, with `-` for the separator. */
const NUMERIC_ORDERS = ['%Y-%m-%d', '%y-%m-%d', '%d-%m-%y', '%d-%m-%Y', '%m-%d-%y', '%m-%d-%Y'];
const NAMED_ORDERS = ['%d %b %Y', '%d-%b-%Y', '%b %d, %Y', '%b %d %Y'];
const CLOCKS = [' %H:%M:%S', ' %H:%M:%S.%f', ' %H:%M', ' %I:%M:%S %p', ' %I:%M %p', 'T%H:%M:%S', ''];

/** The ways other than ISO 8601 to read a column whose first value is this text. */
export function formatReadings(text: string, types: readonly LogicalType[]): Reading[] {
  const separator = /^\s*\d{1,4}([-/. ])\d\d?\1\d/.exec(text)?.[1];
  const hasMonthName = /^\s*(\d\d?[ -][a-z]{3,9}[ -]|[a-z]{3,9} \d\d?,? )\d{4}/i.test(text);
  const numeric = NUMERIC_ORDERS.slice(separator === '.' ? 0 : 1).filter(() => separator);
  const days = hasMonthName
    ? NAMED_ORDERS.map((order) => [order, order.replace('%b', '%B')])
    : numeric.map((order) => [order.replaceAll('-', separator as string)]);
  const clock = /m\s*$/i.test(text) ? 3 : /:\d\d\.\d/.test(text) ? 1 : 0;
  const own = CLOCKS[/:.*:/.test(text) || !text.includes(':') ? clock : clock === 3 ? 4 : 2];
  const clocks = [own, ...CLOCKS.filter((each) => each !== own)];
  const withClocks = (formats: string[]): string[] => clocks.flatMap((each) => formats.map((day) => day + each));
  return [
    ...days.map((formats) => ({ type: DATE, isDetected: true, formats })),
    ...days.map((formats) => ({ type: TIMESTAMP, isDetected: true, formats: withClocks(formats) })),
  ].filter((reading) => types.some((type) => type.id === reading.type.id));
}

/** The order of day, month and year, such as `dmy`. */
export function dateOrderOf({ formats }: Reading): string | undefined {
  return formats?.[0]
    .match(/%[dmyY]/g)
    ?.join('')
    .replaceAll('%', '')
    .toLowerCase();
}
