// Positions in SQL count code points. They are UTF-16 positions too unless a string holds a surrogate pair.
import { SmewError } from '../../errors/error.js';
import type { Int } from '../../types/value.js';
import { isAscii } from './letters.js';

const SURROGATE = /[\ud800-\udfff]/;
const MAX_POSITION = 0xffffffff;

/** Text cut into the units that a function counts; a string stands for itself when each UTF-16 unit is one. */
export type Units = string | readonly string[];

export function codePoints(text: string): Units {
  return SURROGATE.test(text) ? Array.from(text) : text;
}

let segmenter: Intl.Segmenter | undefined;
/** Intl.Segmenter takes time quadratic in its text's length, so it is given a window at a time. */
const SEGMENT_WINDOW = 256;

export function graphemes(text: string): Units {
  if (isAscii(text)) return text;
  segmenter ??= new Intl.Segmenter('en', { granularity: 'grapheme' });
  const found: string[] = [];
  for (let start = 0, size = SEGMENT_WINDOW; start < text.length;) {
    const segments = Array.from(segmenter.segment(text.slice(start, start + size)), ({ segment }) => segment);
    // The window's end may have split a surrogate pair, and with it the grapheme before.
    const certain = start + size < text.length ? segments.slice(0, -2) : segments;
    size = certain.length === 0 ? size * 2 : SEGMENT_WINDOW;
    for (const segment of certain) {
      found.push(segment);
      start += segment.length;
    }
  }
  return found;
}

export function codePointLength(text: string): number {
  return codePoints(text).length;
}

/** The position one character after `position`. */
export function nextCharacter(text: string, position: number): number {
  return position + ((text.codePointAt(position) ?? 0) > 0xffff ? 2 : 1);
}

export function byteLength(text: string): number {
  let length = text.length;
  if (isAscii(text)) return length;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code >= 0x80) length += code < 0x800 || (code >= 0xd800 && code <= 0xdfff) ? 1 : 2;
  }
  return length;
}

/** The units from `start` up to `end`, counted from 0. Positions outside the text are moved to its ends. */
export function sliceUnits(units: Units, start: number, end: number): string {
  if (typeof units === 'string') return units.substring(start, end);
  return units.slice(Math.max(start, 0), Math.max(end, 0)).join('');
}

function checkedPosition(position: Int): number {
  if (typeof position === 'number' && position <= MAX_POSITION && position >= -MAX_POSITION - 1) return position;
  throw new SmewError('OutOfRange', `The position or length ${position} is beyond the supported ±${MAX_POSITION}`);
}

/** `start` counts from 1, or from the end when negative; a negative `length` takes what comes before it. */
export function substringOf(units: Units, start: Int, length?: Int): string {
  const position = checkedPosition(start);
  const from = position < 0 ? units.length + position : position - 1;
  const to = length === undefined ? Infinity : from + checkedPosition(length);
  return to < from ? sliceUnits(units, to, from) : sliceUnits(units, from, to);
}

export function substring(text: string, start: Int, length?: Int): string {
  return substringOf(codePoints(text), start, length);
}

export function leftOf(units: Units, count: Int): string {
  return sliceUnits(units, 0, count < 0 ? Math.max(units.length + Number(count), 0) : checkedPosition(count));
}

export function rightOf(units: Units, count: Int): string {
  return sliceUnits(units, count < 0 ? -Number(count) : units.length - Number(count), units.length);
}
