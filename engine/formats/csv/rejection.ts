import { SmewError } from '../../errors/error.js';
import { typeToString } from '../../types/name.js';
import { linesAt, type TextFile } from '../text/window.js';
import { type Dialect, Fault } from './dialect.js';
import type { CsvColumn } from './schema.js';

/** A row that cannot be read. It is malformed, or (with no fault) one of its values does not convert. */
export interface Rejection {
  readonly fault: Fault;
  readonly offset: number;
  readonly line: string;
  /** The column at which it goes wrong, where there is one. */
  readonly column?: number;
  readonly cause: string;
  readonly advice: string;
}

const SHOWN_LENGTH = 200;

function abridged(text: string): string {
  return text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}...` : text;
}

type Explanation = Pick<Rejection, 'cause' | 'advice' | 'column'>;

export function explainFault(fault: Fault, found: number, width: number, dialect: Dialect): Explanation {
  const count = `it has ${found} ${found === 1 ? 'field' : 'fields'} where ${width} ${width === 1 ? 'is' : 'are'} expected`;
  switch (fault) {
    case Fault.TooFewFields:
      return { cause: count, column: found, advice: 'null_padding = true fills short rows with NULL' };
    case Fault.TooManyFields:
      return {
        cause: count,
        column: width,
        advice: 'null_padding = true adds columns, strict_mode = false drops the surplus',
      };
    case Fault.StrayQuote:
      return {
        cause: 'a quoted field goes on after its closing quote',
        column: found - 1,
        advice:
          "Check the options quote and escape; quote = '' reads quotes as text, strict_mode = false allows stray ones",
      };
    case Fault.OpenQuote:
      return {
        cause: 'a quote is never closed, so the file may be cut short',
        column: found - 1,
        advice: "quote = '' reads quotes as text",
      };
    case Fault.LineTooLong:
      return {
        cause: `it is longer than ${dialect.longestLine} bytes, perhaps because a quote is never closed`,
        advice: 'max_line_size raises the limit',
      };
    case Fault.WrongLineEnd:
      return { cause: 'it does not end as the option new_line says', advice: 'Without new_line, any line end is read' };
    default:
      return { cause: 'it is not valid UTF-8', advice: "Set the option encoding, as in encoding = 'latin-1'" };
  }
}

export function explainMisfit(text: string, { name, reading }: CsvColumn, column: number): Explanation {
  const { type, formats } = reading;
  const isTime = type.id === 'DATE' || type.id.startsWith('TIMESTAMP');
  const options = isTime ? `${type.id === 'DATE' ? 'date' : 'timestamp'}format, nullstr` : 'decimal_separator, nullstr';
  const target = typeToString(type) + (formats ? ` in the format ${formats[0]}` : '');
  return {
    column,
    cause: `could not convert '${abridged(text)}' in column "${name}" to ${target}`,
    advice: `The options ${options} and types say how to read values`,
  };
}

export function rejectionError(text: TextFile, { fault, offset, line, cause, advice }: Rejection): SmewError {
  const place = `line ${linesAt(text, [offset])[0]} of "${text.file.name}"`;
  const reason = `Cannot read ${place}: ${cause}. ${advice}, and ignore_errors = true skips such rows`;
  return new SmewError(
    fault === Fault.None ? 'Conversion' : 'InvalidInput',
    `${reason}. The line is: ${abridged(line)}`,
  );
}
