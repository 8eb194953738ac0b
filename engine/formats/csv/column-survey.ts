import * as types from '../../types/logical-type.js';
import type { LogicalType } from '../../types/logical-type.js';
import { rangeOf } from '../../types/representation.js';
import { isNumericType } from '../../types/traits.js';
import { consecutiveRows } from '../../vector/rows.js';
import { BATCH_ROWS, type Cells, listGaps, scratch } from '../text/cells.js';
import { formatReadings } from '../text/date-formats.js';
import { type Fill, fillOf } from '../text/fill.js';
import { formatFor } from '../text/options.js';
import { type Reading, scaleOfText, type TextParser, textParser } from '../text/reading.js';
import type { CsvSettings } from './settings.js';

export interface Candidate {
  readonly reading: Reading;
  /** It fits, but no value rules out that the marks mean something else, as in 1,234. */
  readonly isUnproven?: boolean;
}

/** The readings that fit every value seen, best first; `undefined` when there were only NULLs. */
export type ColumnFindings = readonly Candidate[] | undefined;

/** Stands for the DECIMAL of whatever scale the column needs, for numbers that a DOUBLE would round. */
const WIDE_DECIMAL = types.decimalType(38, 20);

const { BOOLEAN, BIGINT, HUGEINT, DOUBLE, TIME, DATE, TIMESTAMP, TIMESTAMPTZ, TIMESTAMP_NS } = types;
const USUAL_TYPES = [BOOLEAN, BIGINT, HUGEINT, DOUBLE, WIDE_DECIMAL, TIME, DATE, TIMESTAMP, TIMESTAMPTZ, TIMESTAMP_NS];

/** Marks that may be detected, each with the look of a number that proves them. */
const NUMBER_STYLES: readonly (readonly [Pick<Reading, 'decimal' | 'thousands'>, RegExp])[] = [
  [{ decimal: ',' }, /^(?!\s*-?[1-9]\d{0,2},\d{3}\s*$).*,/],
  [{ thousands: ',' }, /,\d{3}\./],
  [{ decimal: ',', thousands: '.' }, /\.\d{3},/],
  [{ decimal: ',', thousands: ' ' }, /\d\s\d{3},/],
];

interface Contender {
  readonly reading: Reading;
  readonly parse: TextParser;
  proof?: RegExp;
}

/** Narrowest first: BOOLEAN, exact numbers, floats, then times. */
function specificity(type: LogicalType): number {
  const range = rangeOf(type);
  if (type.id === 'DECIMAL') return 200 + type.width;
  if (range) return Math.log2(Number(range.max));
  return type.id === 'BOOLEAN'
    ? 0
    : type.id === 'FLOAT'
      ? 300
      : 400 + USUAL_TYPES.findIndex(({ id }) => id === type.id);
}

/** Makes the surveys of one file's columns, which share their parsers. */
export function surveyMaker(settings: CsvSettings, delimiter: string, timeZone: string): () => ColumnSurvey {
  const { candidates, decimal, thousands } = settings;
  const allowed = candidates?.filter(({ id }) => id !== 'VARCHAR' && id !== 'NULL');
  const ordered = allowed?.sort((a, b) => specificity(a) - specificity(b)) ?? USUAL_TYPES;
  const contender = (reading: Reading, proof?: RegExp): Contender => ({
    reading,
    proof,
    parse: textParser(reading, timeZone),
  });
  const fixed = ordered.flatMap((type) => {
    const format = formatFor(type, settings);
    if (isNumericType(type)) return contender({ type, isDetected: true, decimal, thousands });
    if (!format) return contender({ type, isDetected: true });
    const isPlain = type.id !== 'TIMESTAMP' || !/%[zZn]/.test(format);
    return isPlain ? contender({ type, formats: [format] }) : [];
  });
  // A format that the user gave comes before any other reading: 20240131 is then no number.
  fixed.sort((a, b) => Number(!a.reading.formats) - Number(!b.reading.formats));
  const styles = decimal || thousands || !ordered.some(({ id }) => id === 'DOUBLE') ? [] : NUMBER_STYLES;
  for (const [style, proof] of styles) {
    // Between commas, a quoted "1,2" is as likely a list.
    const isDoubtful = delimiter === ',' && !style.thousands;
    if (style.thousands && style.thousands !== '.') {
      fixed.push(contender({ type: BIGINT, isDetected: true, checksGroups: true, ...style }, proof));
    }
    if (!isDoubtful) fixed.push(contender({ type: DOUBLE, isDetected: true, checksGroups: true, ...style }, proof));
  }
  const open = ordered.filter((type) => !formatFor(type, settings));
  return () => new ColumnSurvey((first) => [...fixed, ...formatReadings(first, open).map((each) => contender(each))]);
}

const values = new Float64Array(BATCH_ROWS);
const MOST_REMEMBERED = 1 << 14;
const FIRST_STRIDE = 4;

/** Narrows down how a column can be read. Values spelt plainly, like those before them, pass without becoming strings. */
export class ColumnSurvey {
  readonly #contendersFor: (first: string) => Contender[];
  #viable: Contender[] | undefined;
  /** Dates in a format are slow to try, and repeat. */
  readonly #passed = new Set<string>();
  #scale = 0;
  #seen = 0;

  constructor(contendersFor: (first: string) => Contender[]) {
    this.#contendersFor = contendersFor;
  }

  get isText(): boolean {
    return this.#viable?.length === 0;
  }

  get isEmpty(): boolean {
    return this.#viable === undefined;
  }

  accepts(text: string): boolean {
    return (this.#viable ?? this.#contendersFor(text)).some(({ parse }) => parse(text) !== undefined);
  }

  add(text: string): void {
    if (this.#passed.has(text)) return;
    const viable = (this.#viable ??= this.#contendersFor(text).map((each) => ({ ...each })));
    let kept = 0;
    for (const contender of viable) {
      if (contender.parse(text) === undefined) continue;
      if (contender.proof?.test(text)) contender.proof = undefined;
      viable[kept++] = contender;
    }
    viable.length = kept;
    if (viable[0]?.reading.formats && this.#passed.size < MOST_REMEMBERED) this.#passed.add(text);
    if (kept > 0 && isNumericType(viable[0].reading.type)) this.#scale = Math.max(this.#scale, scaleOfText(text));
  }

  addCells(cells: Cells, count: number): void {
    for (let from = 0, to = 0; from < count && !this.isText; this.#seen += to - from, from = to) {
      to = Math.min(count, from + Math.max(FIRST_STRIDE, this.#seen));
      const fill = this.#shortcut();
      if (fill && !fill(cells, from, to, values)) continue;
      const records = fill ? scratch.gaps : consecutiveRows(from, to - from);
      const length = fill ? listGaps(cells, from, to, values, records) : to - from;
      for (const text of scratch.gatherer.texts(cells, records, length)) if (text !== null) this.add(text);
    }
  }

  findings(): ColumnFindings {
    return this.#viable?.map(({ reading, proof }) => ({
      reading: reading.type === WIDE_DECIMAL ? { ...reading, type: types.decimalType(38, this.#scale) } : reading,
      isUnproven: proof && true,
    }));
  }

  /** A parser whose every success is one for all the viable readings, and proves nothing new. */
  #shortcut(): Fill | undefined {
    const [first] = this.#viable ?? [];
    if (!first || first.proof) return undefined;
    const isImplied = ({ reading: { type, formats, decimal } }: Contender): boolean => {
      if (!isNumericType(type))
        return !formats && ['DATE', 'TIMESTAMP', 'TIMESTAMPTZ', 'TIMESTAMP_NS'].includes(type.id);
      return USUAL_TYPES.includes(type) && (this.#scale === 0 || decimal === first.reading.decimal);
    };
    const isAlone = this.#viable?.length === 1 && first.reading.type !== WIDE_DECIMAL;
    const isSameKind = ({ reading }: Contender): boolean =>
      isNumericType(reading.type) === isNumericType(first.reading.type);
    const passes =
      first.reading.type !== WIDE_DECIMAL && this.#viable?.every((each) => isImplied(each) && isSameKind(each));
    return isAlone || passes ? fillOf(first.reading, this.#scale) : undefined;
  }
}
