// The XML of a cell. A value that a number cell would change is written as text, and text is never a formula.
import { castFunction } from '../../casts/cast.js';
import { formatter } from '../../casts/format.js';
import { SmewError } from '../../errors/error.js';

import { daysOf, isFiniteTimestamp, MICROS_PER_DAY, timeOf } from '../../temporal/timestamp.js';
import { type Field, TIMESTAMP } from '../../types/logical-type.js';
import { isFloatType, isNumericType } from '../../types/traits.js';
import type { Int, Value } from '../../types/value.js';
import { END_SERIAL, FIRST_TRUE_SERIAL, SERIAL_OF_1970 } from './serial.js';
import { escapeText } from './xml.js';

const LONGEST_TEXT = 32_767;
/** Excel keeps no more of a number. */
const MOST_DIGITS = 15;

/** The formats of the styles that follow the plain one. */
export const NUMBER_FORMATS = ['yyyy\\-mm\\-dd', 'hh:mm:ss', 'yyyy\\-mm\\-dd\\ hh:mm:ss'];
const STYLE = { date: 1, time: 2, timestamp: 3 };

/** Gives what follows the address in a cell's element. The value is not NULL. */
export type CellWriter = (value: Value) => string;

export function textCell(text: string, column: string): string {
  if (text.length > LONGEST_TEXT) {
    const fault = `A cell holds at most ${LONGEST_TEXT} characters, but a value of "${column}" has ${text.length}`;
    throw new SmewError('InvalidInput', `${fault}. Shorten it with left()`);
  }
  return ` t="inlineStr"><is><t xml:space="preserve">${escapeText(text)}</t></is></c>`;
}

function numberCell(number: number | string, style?: number): string {
  return `${style ? ` s="${style}"` : ''}><v>${number}</v></c>`;
}

function dayCell(days: number, micros: number, style: number): string | undefined {
  const serial = days + SERIAL_OF_1970;
  return serial >= FIRST_TRUE_SERIAL && serial < END_SERIAL
    ? numberCell(serial + micros / MICROS_PER_DAY, style)
    : undefined;
}

export function cellWriter({ name, type }: Field, timeZone: string): CellWriter {
  const format = formatter(type, timeZone);
  const asText: CellWriter = (value) => textCell(format(value), name);
  if (type.id === 'BOOLEAN') return (value) => ` t="b"><v>${Number(value)}</v></c>`;
  if (type.id === 'TIME') return (value) => numberCell((value as number) / MICROS_PER_DAY, STYLE.time);
  if (type.id === 'DATE') return (value) => dayCell(value as number, 0, STYLE.date) ?? asText(value);
  if (type.id.startsWith('TIMESTAMP')) {
    const toLocal = castFunction(type, TIMESTAMP, { timeZone });
    return (value) => {
      const local = toLocal(value) as Int;
      return (isFiniteTimestamp(local) && dayCell(daysOf(local), timeOf(local), STYLE.timestamp)) || asText(value);
    };
  }
  if (isFloatType(type)) return (value) => (Number.isFinite(value) ? numberCell(format(value)) : asText(value));
  if (!isNumericType(type)) return asText;
  return (value) => {
    const text = format(value);
    const fits =
      text.length <= MOST_DIGITS ||
      (text.replace(/\D/g, '').replace(/^0+|0+$/g, '').length <= MOST_DIGITS && Number.isFinite(Number(text)));
    return fits ? numberCell(text) : asText(value);
  };
}
