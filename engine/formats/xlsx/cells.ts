// Reads the cells of a sheet.
import { parseDate, parseTime, parseTimestamp } from '../../temporal/parse.js';
import { combine, MICROS_PER_DAY } from '../../temporal/timestamp.js';
import { add, multiply } from '../../types/integer.js';
import {
  BOOLEAN,
  DATE,
  DOUBLE,
  INTERVAL,
  type LogicalType,
  TIME,
  TIMESTAMP,
  VARCHAR,
} from '../../types/logical-type.js';
import type { TypedValue, Value } from '../../types/value.js';
import { Damage } from '../damage.js';
import { type CellRange, columnLetters, columnOf, MOST_COLUMNS, MOST_ROWS } from './address.js';
import { DAYS_TO_1904, END_SERIAL, FIRST_TRUE_SERIAL, type NumberKind, SERIAL_OF_1970, splitSerial } from './serial.js';
import { RichText, type Sheet, type Workbook } from './workbook.js';
import { type Attributes, decodeEscapes, type Parts, type XmlHandler } from './xml.js';

/** The filled cells of a column, from the top down. */
export interface CellColumn {
  readonly rows: number[];
  readonly types: LogicalType[];
  readonly values: Value[];
}

export interface Cells {
  /** By their number. */
  readonly columns: ReadonlyMap<number, CellColumn>;
  /** The rows that are not blank, in order. */
  readonly rows: readonly number[];
  /** The cells that have an error, or a formula without a result, which count as NULL. */
  readonly faults: { readonly count: number; readonly first?: string };
}

export function readCells(parts: Parts, workbook: Workbook, sheet: Sheet, range: CellRange): Cells {
  const reader = new CellReader(workbook, range);
  parts.parse(sheet.part, reader);
  return reader;
}

class CellReader implements XmlHandler, Cells {
  readonly columns = new Map<number, CellColumn>();
  readonly rows: number[] = [];
  readonly faults: { count: number; first?: string } = { count: 0 };
  readonly #workbook: Workbook;
  readonly #range: CellRange;
  readonly #text = new RichText();
  #row = 0;
  #column = 0;
  #cell: Attributes = {};
  #hasFormula = false;

  constructor(workbook: Workbook, range: CellRange) {
    this.#workbook = workbook;
    this.#range = range;
  }

  open(name: string, attributes: Attributes): void {
    this.#text.open(name);
    if (name === 'c') {
      this.#cell = attributes;
      this.#hasFormula = false;
      this.#column = this.#advance(this.#column, this.#cell.r ? columnOf(this.#cell.r) : undefined, MOST_COLUMNS);
    } else if (name === 'row') {
      const { r } = attributes;
      this.#row = this.#advance(this.#row, r ? Number(r) : undefined, MOST_ROWS);
      this.#column = 0;
    } else if (name === 'f') this.#hasFormula = true;
  }

  text(text: string): void {
    this.#text.add(text);
  }

  close(name: string): void {
    this.#text.close(name);
    if (name !== 'c') return;
    const text = this.#text.take();
    const { top = 1, left = 1, bottom = MOST_ROWS, right = MOST_COLUMNS } = this.#range;
    if (this.#row >= top && this.#row <= bottom && this.#column >= left && this.#column <= right) this.#addCell(text);
  }

  get #address(): string {
    return `${columnLetters(this.#column)}${this.#row}`;
  }

  #advance(last: number, given = last + 1, most: number): number {
    if (Number.isInteger(given) && given > last && given <= most) return given;
    throw new Damage(`the cell or row after ${this.#address} is out of order, or beyond the edge of a sheet`);
  }

  #addCell(text: string): void {
    const { t: kind = 'n', s: style } = this.#cell;
    const isFault = kind === 'e' || (this.#hasFormula && text === '' && kind !== 'str');
    if (isFault && this.faults.count++ === 0)
      this.faults.first = `${this.#address} (${text || 'a formula with no result'})`;
    const cell = isFault ? undefined : this.#valueOf(kind, text);
    // A spreadsheet program leaves an empty cell only for its style. One without a style was written to be a NULL.
    if ((cell || isFault || style === undefined) && this.rows.at(-1) !== this.#row) this.rows.push(this.#row);
    if (!cell) return;
    let column = this.columns.get(this.#column);
    if (!column) this.columns.set(this.#column, (column = { rows: [], types: [], values: [] }));
    column.rows.push(this.#row);
    column.types.push(cell.type);
    column.values.push(cell.value);
  }

  #valueOf(kind: string, text: string): TypedValue | undefined {
    if (kind === 'inlineStr' || (kind === 'str' && text !== '')) return { type: VARCHAR, value: decodeEscapes(text) };
    if (text.trim() === '') return undefined;
    if (kind === 'b') return { type: BOOLEAN, value: /^\s*(1|true)\s*$/i.test(text) };
    if (kind === 'd') return isoValue(text);
    const number = Number(text);
    const { strings, styles, uses1904 } = this.#workbook;
    if (kind === 's' && number in strings) return { type: VARCHAR, value: strings[number] };
    if (kind === 's') throw new Damage(`cell ${this.#address} refers to a string that the workbook does not have`);
    // Some writers leave out the kind of a text.
    if (Number.isNaN(number)) return { type: VARCHAR, value: decodeEscapes(text) };
    return styledValue(number, styles[Number(this.#cell.s ?? 0)] ?? 'number', uses1904);
  }
}

function isoValue(text: string): TypedValue {
  const date = parseDate(text, true);
  if (date !== undefined && !text.includes(':')) return { type: DATE, value: date };
  const timestamp = parseTimestamp(text);
  if (timestamp !== undefined) return { type: TIMESTAMP, value: timestamp };
  const time = parseTime(text, true);
  return time === undefined ? { type: VARCHAR, value: text } : { type: TIME, value: time };
}

/** A style may hide part of a value, such as the time of a date, but the value keeps it. */
function styledValue(serial: number, kind: NumberKind, uses1904: boolean): TypedValue {
  if (kind === 'number' || Math.abs(serial) >= END_SERIAL) return { type: DOUBLE, value: serial };
  const [days, micros] = splitSerial(serial);
  if (kind === 'time' && days === 0) return { type: TIME, value: micros };
  if (kind === 'duration' || (kind === 'time' && days < FIRST_TRUE_SERIAL))
    return { type: INTERVAL, value: { months: 0, days: 0, micros: add(multiply(days, MICROS_PER_DAY), micros) } };
  const shift = uses1904 ? DAYS_TO_1904 : Number(days > 0 && days < FIRST_TRUE_SERIAL - 1);
  const date = days + shift - SERIAL_OF_1970;
  return kind === 'date' && micros === 0
    ? { type: DATE, value: date }
    : { type: TIMESTAMP, value: combine(date, micros) };
}
