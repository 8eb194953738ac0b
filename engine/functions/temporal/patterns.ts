// strftime and strptime.
import { SmewError } from '../../errors/error.js';
import { parsePattern } from '../../temporal/pattern.js';
import { strftimeFormatter } from '../../temporal/strftime.js';
import { strptimeParser, strptimeType } from '../../temporal/strptime.js';
import {
  DATE,
  listType,
  type LogicalType,
  TIMESTAMP,
  TIMESTAMP_NS,
  TIMESTAMPTZ,
  VARCHAR,
} from '../../types/logical-type.js';
import type { Int } from '../../types/value.js';
import type { Binding, CallSite, FunctionRecord, ScalarSignature } from '../record.js';

interface FormatData {
  readonly formats: readonly string[];
  readonly timeZone: string;
}

function bindFormats({ name, arguments: values, session }: CallSite, index: number): Binding & { data?: FormatData } {
  const constant = values[index].constant();
  if (constant === undefined) throw new SmewError('InvalidInput', `The format of ${name} must be a constant`);
  if (constant === null) return { constant: null };
  const given = [constant].flat();
  if (given.length === 0 || given.includes(null))
    throw new SmewError('InvalidInput', `${name} needs at least one format, and none that is NULL`);
  const formats = given.map(String);
  formats.forEach(parsePattern);
  return { data: { formats, timeZone: session.timeZone } };
}

function strftimeSignature(value: LogicalType, formatFirst: boolean): ScalarSignature {
  return {
    parameters: formatFirst ? { format: VARCHAR, value } : { value, format: VARCHAR },
    returns: VARCHAR,
    bind: (call) => bindFormats(call, formatFirst ? 0 : 1),
    prepare: ({ data }) => {
      const { formats, timeZone } = data as FormatData;
      const write = strftimeFormatter(formats[0], value, timeZone);
      return formatFirst ? (_format: string, temporal: Int) => write(temporal) : write;
    },
  };
}

function strptimeSignatures(lenient: boolean): ScalarSignature[] {
  return [VARCHAR, listType(VARCHAR)].map((format) => ({
    parameters: { text: VARCHAR, format },
    returns: TIMESTAMP,
    // So that the format is checked, and settles the type, even for a NULL text.
    handlesNulls: true,
    bind: (call) => {
      const binding = bindFormats(call, 1);
      return { ...binding, returns: { id: strptimeType(binding.data?.formats ?? []) } };
    },
    prepare: ({ data, returns }) => {
      const { formats, timeZone } = data as FormatData;
      const parsers = formats.map((each) => strptimeParser(each, returns, timeZone));
      return (text: string | null) => {
        if (text === null) return null;
        for (const parse of parsers) {
          const timestamp = parse(text);
          if (timestamp !== undefined) return timestamp;
        }
        if (lenient) return null;
        const wanted = formats.map((each) => `"${each}"`).join(' or ');
        throw new SmewError(
          'InvalidInput',
          `"${text}" is not a time in the format ${wanted}; try_strptime gives NULL instead`,
        );
      };
    },
  }));
}

export const patternFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'strftime',
    description: 'A date or timestamp as text in a format of % specifiers.',
    example: "strftime(DATE '2024-03-09', '%A, %-d %B %Y')",
    signatures: [DATE, TIMESTAMP, TIMESTAMP_NS, TIMESTAMPTZ].flatMap((value) => [
      strftimeSignature(value, false),
      strftimeSignature(value, true),
    ]),
  },
  {
    kind: 'scalar',
    name: 'strptime',
    description: 'The timestamp that the text gives in a format of % specifiers, or in the first of a list that fits.',
    example: "strptime('09/03/2024 14:30', '%d/%m/%Y %H:%M')",
    signatures: strptimeSignatures(false),
  },
  {
    kind: 'scalar',
    name: 'try_strptime',
    description: 'As strptime, but NULL for text that does not fit.',
    example: "try_strptime('soon', '%d/%m/%Y')",
    signatures: strptimeSignatures(true),
  },
];
