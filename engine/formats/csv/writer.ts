import type { Formatter } from '../../casts/format.js';
import { heap } from '../../memory/allocator.js';
import { type LogicalType, VARCHAR } from '../../types/logical-type.js';
import { isIntegerType, representationOf } from '../../types/representation.js';
import { isNumericType, isTemporalType, scaleOf } from '../../types/traits.js';
import { flatten } from '../../vector/gather.js';
import { valuesOf } from '../../vector/read.js';
import { decodeUtf8 } from '../../vector/utf8.js';
import { boxedVector, type Vector } from '../../vector/vector.js';
import type { FileWriter, WriteCall } from '../format.js';
import { anyOptions, optionError } from '../options.js';
import { LineBuffer } from '../text/line-buffer.js';
import { formatterMaker } from '../text/value-text.js';
import { columnList } from '../write/layout.js';
import { checkMarks, givenMarks, newlineOf } from './settings.js';

/** Text that a spreadsheet would take for a formula. */
const FORMULA = /^[\t\r]|^\s*[=+\-@＝＋－＠]/;

interface ColumnStyle {
  readonly format: Formatter;
  readonly isAlwaysQuoted: boolean;
}

type CellWriter = (row: number) => void;

/** Writes rows as lines of fields. */
class CsvLines {
  readonly buffer = new LineBuffer();
  readonly newline: string;
  readonly #delimiter: string;
  readonly #quote: string;
  readonly #escape: string;
  readonly #nullText: string;
  readonly #escapesFormulas: boolean;
  /** 1 for each byte that may call for quotes. */
  readonly #special = new Uint8Array(256);
  readonly #needsQuotes: RegExp;

  constructor({ options }: WriteCall) {
    const { delimiter = ',', quote = '"', escape } = givenMarks(options);
    const [nullText = '', another] = options.texts('nullstr', 'null') ?? [];
    if (another !== undefined) throw optionError('Only one text can stand for NULL in a file that is written');
    checkMarks({ delimiter, quote, escape }, [nullText]);
    this.newline = newlineOf(options) ?? '\n';
    this.#delimiter = delimiter;
    this.#quote = quote;
    this.#escape = escape || quote;
    this.#nullText = nullText;
    this.#escapesFormulas = options.flag('escape_formulas') ?? false;
    // A reader may take # for the start of a comment.
    const marks = `\r\n#${quote}${delimiter}`;
    for (const byte of new TextEncoder().encode(marks)) this.#special[byte] = 1;
    this.#needsQuotes = new RegExp(`[${marks.replace(/[\\\]^-]/g, '\\$&')}]`, 'u');
  }

  /** Yields whenever the buffer should be flushed. */
  *add(vectors: readonly Vector[], count: number, styles: readonly ColumnStyle[]): Generator<void> {
    const { buffer } = this;
    const cells = vectors.map((vector, column) => this.#cellWriter(vector, styles[column]));
    const [delimiter, newline] = [this.#delimiter, this.newline].map((text) => new TextEncoder().encode(text));
    for (let row = 0; row < count; yield) {
      for (; row < count && !buffer.isFull; row++) {
        for (let column = 0; column < cells.length; column++) {
          cells[column](row);
          const after = column === cells.length - 1 ? newline : delimiter;
          buffer.addBytes(after, 0, after.length);
        }
      }
    }
  }

  #cellWriter(source: Vector, style: ColumnStyle): CellWriter {
    const { buffer } = this;
    const { type } = source;
    const vector = flatten(source, heap);
    const guards = this.#escapesFormulas && !isNumericType(type) && !isTemporalType(type);
    const isBare = !style.isAlwaysQuoted && !guards;
    if (vector.encoding === 'numbers' && isBare && this.#writesDigitsBare(type)) {
      const { values, nulls } = vector;
      const scale = scaleOf(type);
      return (row) => (nulls?.[row] ? buffer.addText(this.#nullText) : buffer.addScaled(values[row], scale));
    }
    if (vector.encoding === 'bytes' && isBare && representationOf(type) === 'string') {
      const { bytes, offsets, nulls } = vector;
      const nullLength = new TextEncoder().encode(this.#nullText).length;
      return (row) => {
        const start = offsets[row];
        const end = offsets[row + 1];
        if (nulls?.[row]) buffer.addText(this.#nullText);
        else if (end - start === nullLength || !this.#addPlain(bytes, start, end))
          this.#addField(decodeUtf8(bytes, start, end), false);
      };
    }
    const values = valuesOf(vector);
    return (row) => {
      if (values[row] === null) return buffer.addText(this.#nullText);
      const text = style.format(values[row]);
      this.#addField(guards && FORMULA.test(text) ? `'${text}` : text, style.isAlwaysQuoted);
    };
  }

  #writesDigitsBare(type: LogicalType): boolean {
    const isPlain = isIntegerType(type) || (type.id === 'DECIMAL' && type.width > type.scale);
    return isPlain && !/[-.\d]/.test(this.#delimiter + this.#quote + this.#nullText);
  }

  /** Copies the bytes, unless one of them may call for quotes. */
  #addPlain(source: Uint8Array, start: number, end: number): boolean {
    const { buffer } = this;
    const special = this.#special;
    const bytes = buffer.reserve(end - start);
    let to = buffer.size;
    let found = 0;
    for (let at = start; at < end; at++) found |= special[(bytes[to++] = source[at])];
    if (found === 0) buffer.size = to;
    return found === 0;
  }

  #addField(text: string, isAlwaysQuoted: boolean): void {
    const quote = this.#quote;
    const escape = this.#escape;
    if (quote === '' || !(isAlwaysQuoted || text === this.#nullText || this.#needsQuotes.test(text))) {
      return this.buffer.addText(text);
    }
    const doubled = escape === quote ? text : text.split(escape).join(escape + escape);
    this.buffer.addText(quote + (text.includes(quote) ? doubled.split(quote).join(escape + quote) : doubled) + quote);
  }
}

export const csvWriter: FileWriter = {
  isText: true,
  options: anyOptions(
    `compression dateformat date_format delim delimiter escape escape_formulas force_quote header new_line null nullstr
     prefix quote sep separator suffix timestampformat timestamp_format`,
  ),
  prepare(call) {
    const { columns, options } = call;
    const lines = new CsvLines(call);
    const { buffer, newline } = lines;
    const forced = columnList(options, 'force_quote', columns);
    const formatterOf = formatterMaker(call);
    const styles = columns.map(({ type }, i) => ({ format: formatterOf(type), isAlwaysQuoted: forced.includes(i) }));
    const hasHeader = options.flag('header') ?? !options.has('prefix');
    if (options.has('prefix') !== options.has('suffix')) throw optionError('PREFIX and SUFFIX go together');
    if (hasHeader && options.has('prefix')) throw optionError('HEADER cannot go with PREFIX and SUFFIX');
    const [prefix = '', suffix] = [options.text('prefix'), options.text('suffix')];
    const names = columns.map(({ name }) => boxedVector(VARCHAR, [name]));
    const nameStyles = columns.map(() => ({ format: String, isAlwaysQuoted: false }));
    return (output) => {
      // The end of the last line is held back, since a suffix takes its place.
      let isLineOpen = false;
      const write = (vectors: readonly Vector[], count: number, how: readonly ColumnStyle[]): void => {
        if (isLineOpen && count > 0) buffer.addText(newline);
        for (const _ of lines.add(vectors, count, how)) {
          buffer.size -= newline.length;
          buffer.flush(output);
          buffer.addText(newline);
          isLineOpen = true;
        }
        buffer.size = 0;
      };
      output.write(new TextEncoder().encode(prefix));
      if (hasHeader) write(names, 1, nameStyles);
      return {
        write: ({ vectors, count }) => write(vectors, count, styles),
        finish: () => output.write(new TextEncoder().encode(suffix ?? (isLineOpen ? newline : ''))),
      };
    };
  },
};
