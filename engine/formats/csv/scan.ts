import { defineReader, type MorselReader } from '../../vector/source.js';
import type { Chunk } from '../../vector/vector.js';
import { type Converter, converterOf } from '../text/convert.js';
import { type Morsels, nextLineStart, readMorsel } from '../text/morsels.js';
import { textParser } from '../text/reading.js';
import type { TextFile } from '../text/window.js';
import { type Dialect, Fault } from './dialect.js';
import { type RecordRules, Records } from './records.js';
import { explainFault, explainMisfit, type Rejection, rejectionError } from './rejection.js';
import type { CsvColumn } from './schema.js';
import { Tokenizer } from './tokenizer.js';

export interface CsvScan {
  readonly text: TextFile;
  readonly dialect: Dialect;
  readonly rules: RecordRules;
  readonly columns: readonly CsvColumn[];
  /** Indexes into `columns`. Only these are converted, and so only these can spoil a row. */
  readonly wanted: readonly number[];
  readonly morsels: Morsels;
  readonly ignoresErrors: boolean;
  readonly timeZone: string;
}

const KEPT_LINE_BYTES = 10_000;
/** A morsel starts at the first of so many lines from which so many rows are sound. */
const TRIED_LINES = 64;
const TRIED_ROWS = 8;

export const csvScan = defineReader('csv', (scan: CsvScan) => csvReader(scan));

/** `onReject` hears of each row that is ignored. */
export function csvReader(scan: CsvScan, onReject?: (rejection: Rejection) => void): MorselReader {
  const { text, dialect, rules, columns, wanted, morsels, ignoresErrors, timeZone } = scan;
  const converters = wanted.map((i) => columnConverter(columns[i], timeZone));

  function* read(start: number, stop: number): Generator<Chunk, number> {
    const tokens = new Tokenizer(text, dialect, start, stop);
    const records = new Records(tokens, rules);
    const spoilt = new Set<number>();
    const reject = (
      row: number,
      fault: Fault,
      explain: () => ReturnType<typeof explainFault>,
      refutesGuess: boolean,
    ): void => {
      const isFatal = !ignoresErrors || (refutesGuess && morsels.doubt !== undefined);
      if (!isFatal && !onReject) return;
      const rejection = { fault, offset: tokens.offsetOf(row), line: tokens.line(row, KEPT_LINE_BYTES), ...explain() };
      if (isFatal) throw rejectionError(text, rejection);
      onReject?.(rejection);
    };
    const rejectRow = (row: number, fault: Fault): void =>
      reject(row, fault, () => explainFault(fault, tokens.widthOf(row), rules.width, dialect), false);
    const misfits = wanted.map((i) => (record: number, value: string): void => {
      const { reading, isEmpty } = columns[i];
      reject(
        records.rows[record],
        Fault.None,
        () => explainMisfit(value, columns[i], i),
        isEmpty || !!reading.isDetected,
      );
      spoilt.add(record);
    });
    while (tokens.next()) {
      records.select(rejectRow);
      const { count } = records;
      const vectors = converters.map((convert, i) => convert(records.cells(wanted[i]), count, misfits[i]));
      const rows =
        spoilt.size > 0 ? Int32Array.from({ length: count }, (_, i) => i).filter((i) => !spoilt.has(i)) : undefined;
      spoilt.clear();
      yield { count: rows?.length ?? count, vectors, rows };
    }
    return tokens.offset;
  }

  return (morsel) => readMorsel(morsels, morsel, (offset) => likelyRowStart(scan, offset), read);
}

function columnConverter({ reading, isEmpty }: CsvColumn, timeZone: string): Converter {
  if (isEmpty) return converterOf(reading, () => undefined);
  return converterOf(reading, reading.type.id === 'VARCHAR' ? undefined : textParser(reading, timeZone));
}

/** A line may start within a quoted field, but what follows it then seldom reads as rows of the right width. */
function likelyRowStart({ text, dialect, rules }: CsvScan, offset: number): number {
  const first = nextLineStart(text, offset);
  const probe = { ...dialect, longestLine: Math.min(dialect.longestLine, 1 << 16) };
  for (let start = first, tried = 0; dialect.quote && tried < TRIED_LINES && start < text.file.size; tried++) {
    const tokens = new Tokenizer(text, probe, start, start + (1 << 12));
    let isSound = true;
    if (tokens.next(TRIED_ROWS)) new Records(tokens, rules).select(() => (isSound = false));
    if (isSound) return start;
    start = nextLineStart(text, start + 1);
  }
  return first;
}
