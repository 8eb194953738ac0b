import { castFunction } from '../../casts/cast.js';
import { type Formatter, formatter } from '../../casts/format.js';
import { strftimeFormatter } from '../../temporal/strftime.js';
import { type LogicalType, TIMESTAMP } from '../../types/logical-type.js';
import type { Int } from '../../types/value.js';
import type { WriteCall } from '../format.js';
import { formatFor, givenFormats } from './options.js';

/** The text of values, with dates and timestamps as the options DATEFORMAT and TIMESTAMPFORMAT say. */
export function formatterMaker({ options, session: { timeZone } }: WriteCall): (type: LogicalType) => Formatter {
  const formats = givenFormats(options);
  return (type) => {
    const format = formatFor(type, formats);
    if (format === undefined) return type.id === 'DATE' ? remembering(formatter(type)) : formatter(type, timeZone);
    const direct = type.id === 'TIMESTAMP_S' || type.id === 'TIMESTAMP_MS' ? TIMESTAMP : type;
    const cast = castFunction(type, direct);
    const write = strftimeFormatter(format, direct, timeZone);
    return (value) => write(cast(value) as Int);
  };
}

const REMEMBERED_DAYS = 1 << 13;

/** A column's dates repeat. */
function remembering(format: Formatter): Formatter {
  const days = new Float64Array(REMEMBERED_DAYS).fill(NaN);
  const texts = Array.from({ length: REMEMBERED_DAYS }, () => '');
  return (value) => {
    const slot = (value as number) & (REMEMBERED_DAYS - 1);
    if (days[slot] !== value) [days[slot], texts[slot]] = [value as number, format(value)];
    return texts[slot];
  };
}
