// The addresses of cells, such as B7. Rows and columns count from 1.
import { optionError } from '../options.js';

export const MOST_ROWS = 1_048_576;
export const MOST_COLUMNS = 16_384;

/** An edge that is absent lies where the data ends. */
export interface CellRange {
  readonly top?: number;
  readonly left?: number;
  readonly bottom?: number;
  readonly right?: number;
}

export function columnLetters(column: number): string {
  return column === 0
    ? ''
    : columnLetters(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26));
}

/** From the capital letters with which an address starts; 0 if it has none. */
export function columnOf(address: string): number {
  let column = 0;
  for (let i = 0; address.charCodeAt(i) >= 65 && address.charCodeAt(i) <= 90; i++)
    column = column * 26 + address.charCodeAt(i) - 64;
  return column;
}

export function parseRange(text: string): CellRange {
  const match = /^(?=[^:])([A-Z]*)([1-9]\d*)?:([A-Z]*)([1-9]\d*)?$/.exec(text.toUpperCase().replaceAll('$', '').trim());
  const [left, right] = [match?.[1], match?.[3]].map((letters) => (letters ? columnOf(letters) : undefined));
  const [top, bottom] = [match?.[2], match?.[4]].map((digits) => (digits ? Number(digits) : undefined));
  const isOrdered = (first = 1, last = first, most: number): boolean => first <= last && last <= most;
  if (match && isOrdered(left, right, MOST_COLUMNS) && isOrdered(top, bottom, MOST_ROWS))
    return { top, left, bottom, right };
  throw optionError(`'${text}' is not a range of cells. Give one such as 'B2:D20', 'B2:D' or 'B:D'`);
}
