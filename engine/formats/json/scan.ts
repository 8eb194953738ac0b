import { SmewError } from '../../errors/error.js';
import { JsonFault } from '../../json/parse.js';
import { JSON as JSON_TYPE } from '../../types/logical-type.js';
import { isNumericType } from '../../types/traits.js';
import { defineReader, type MorselReader } from '../../vector/source.js';
import type { Chunk, Vector } from '../../vector/vector.js';
import { type Converter, converterOf } from '../text/convert.js';
import { type Morsels, readMorsel } from '../text/morsels.js';
import { type TextParser, textParser } from '../text/reading.js';
import { LINE_FEED, linesAt, type TextFile, TextWindow } from '../text/window.js';
import { type DecodeRules, layoutDecoder } from './decode.js';
import type { Layout, Member } from './layout.js';
import { type MemberRules, Members } from './members.js';
import { parseExactly } from './shape.js';
import { COMMA, isSpace } from './syntax.js';
import { type Framing, JsonValues, Malformed } from './values.js';

export interface JsonScan {
  readonly text: TextFile;
  readonly framing: Framing;
  readonly columns: readonly Member[];
  readonly rules: MemberRules & DecodeRules;
  /** The first byte of the file's first value. */
  readonly opener: number;
  readonly morsels: Morsels;
}

export const jsonScan = defineReader('json', jsonReader);

interface ColumnReader {
  /** Takes JSON text. */
  readonly general: Converter;
  /** Takes the text within the quotes of strings. */
  readonly ofStrings?: Converter;
  /** Why the last text did not fit. */
  readonly problem: (text: string) => string;
}

function columnReader(layout: Layout, rules: DecodeRules): ColumnReader {
  const { type, kind } = layout;
  const decode = layoutDecoder(layout, rules);
  const parse: TextParser = (text) => {
    const node = parseExactly(text);
    if (node instanceof JsonFault) throw new SmewError('InvalidInput', node.problem);
    return decode(node);
  };
  const attempt = (text: string): ReturnType<TextParser> | SmewError => {
    try {
      return parse(text);
    } catch (error) {
      if (error instanceof SmewError && error.kind !== 'Internal') return error;
      throw error;
    }
  };
  const parseOrFail: TextParser = (text) => {
    const result = attempt(text);
    return result instanceof SmewError ? undefined : result;
  };
  // Only numbers are spelt in JSON as they are in plain text.
  const plain = isNumericType(type) ? { type } : { type, formats: [] };
  const general = kind === 'verbatim' ? converterOf({ type: JSON_TYPE }, undefined) : converterOf(plain, parseOrFail);
  const problem = (text: string): string => (attempt(text) as SmewError).reason;
  if (type.id === 'VARCHAR') return { general, problem, ofStrings: converterOf({ type }, undefined) };
  if (layout.kind !== 'string') return { general, problem };
  return { general, problem, ofStrings: converterOf(layout.reading, textParser(layout.reading, rules.timeZone)) };
}

function jsonReader(scan: JsonScan): MorselReader {
  const { text, framing, columns, rules, morsels } = scan;
  const members = new Members(rules);
  const readers = rules.wanted.map((i) => columnReader(columns[i].layout, rules));

  function errorAt(offset: number, problem: string): SmewError {
    const place = `the value at line ${linesAt(text, [offset])[0]} (offset ${offset}) of "${text.file.name}"`;
    return new SmewError('InvalidInput', `Cannot read ${place}: ${problem}`);
  }

  function advance(values: JsonValues): boolean {
    try {
      return members.next(values);
    } catch (error) {
      if (error instanceof Malformed) throw error.toError(text);
      const isOfValue =
        error instanceof SmewError && error.kind === 'InvalidInput' && !error.reason.includes(text.file.name);
      throw isOfValue ? errorAt(values.window.base + members.current, error.reason) : error;
    }
  }

  function vectorOf(values: JsonValues, slot: number): Vector {
    const { general, ofStrings, problem } = readers[slot];
    const convert = ofStrings && !members.isIrregular[slot] ? ofStrings : general;
    return convert(members.cells(values, slot, convert === ofStrings), values.count, (row, found) => {
      const cause = problem(convert === general ? found : `"${found}"`);
      throw errorAt(values.offsetOf(row), `in "${columns[rules.wanted[slot]].name}", ${cause}`);
    });
  }

  function* read(start: number, stop: number): Generator<Chunk, number> {
    const values = new JsonValues(text, framing, start, stop);
    while (advance(values)) yield { count: values.count, vectors: readers.map((_, slot) => vectorOf(values, slot)) };
    return values.offset;
  }

  return (morsel) => readMorsel(morsels, morsel, (offset) => likelyValueStart(scan, offset), read);
}

const TRIED_STARTS = 500;
const TRIED_BYTES = 12 << 10;
const LOOK_BACK = 256;

/** A place that starts as the first value does, after a comma or a line end, and from which values can be read on. */
function likelyValueStart({ text, framing, opener }: JsonScan, offset: number): number {
  const before = framing.format === 'array' ? COMMA : LINE_FEED;
  const window = new TextWindow(text, Math.max(0, offset - LOOK_BACK), offset);
  let isAfterSeparator = false;
  for (let tried = 0; ; window.slide(window.end)) {
    for (let at = 0; at < window.end; at++) {
      const byte = window.bytes[at];
      const start = window.base + at;
      const isCandidate = isAfterSeparator && start >= offset && (byte === opener || (opener < 0x5b && !isSpace(byte)));
      if (isCandidate && (++tried > TRIED_STARTS || readsOn(text, framing, start))) return start;
      isAfterSeparator = byte === before || (isAfterSeparator && isSpace(byte));
    }
    if (window.isLast) return window.base + window.end;
  }
}

function readsOn(text: TextFile, framing: Framing, start: number): boolean {
  const values = new JsonValues(text, framing, start, start + TRIED_BYTES);
  try {
    while (values.next());
    return true;
  } catch (error) {
    if (error instanceof Malformed) return false;
    throw error;
  }
}
