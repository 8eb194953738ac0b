import { BIGINT, DATE, type Field, TIME, TIMESTAMP, TIMESTAMP_NS, UUID } from '../../types/logical-type.js';
import type { ReadCall } from '../format.js';
import { chosenCompression } from '../io/compression.js';
import { optionError, type Options } from '../options.js';
import { formatReadings } from '../text/date-formats.js';
import type { TextHints } from '../text/encoding.js';
import { declaredColumns, formatFor, type GivenFormats, givenFormats } from '../text/options.js';
import { type Reading, textParser } from '../text/reading.js';
import type { ShapeRules, StringReading } from './shape.js';
import type { Framing } from './values.js';

const LARGEST_VALUE = 64 << 20;
const FORMATS = ['auto', 'array', 'newline_delimited', 'nd', 'unstructured'] as const;

/** The options of a JSON reader, checked. What is absent is detected. */
export interface JsonSettings extends TextHints, GivenFormats, Omit<Framing, 'format'> {
  readonly format?: Framing['format'];
  readonly columns?: readonly Field[];
  /** Whether the keys of each value are its columns. */
  readonly hasRecords?: boolean;
  readonly shapeRules: ShapeRules;
  readonly leastAppearance: number;
  readonly mapKeys: number;
}

export function jsonSettings({ options, session, target }: ReadCall, usualFormat?: Framing['format']): JsonSettings {
  const columns = target ?? declaredColumns(options, session);
  if (options.flag('auto_detect') === false && !columns) {
    throw optionError('With auto_detect = false, the option columns must list the columns');
  }
  const isAuto = String(options.value('records')?.value).toLowerCase() === 'auto';
  const hasRecords = isAuto ? undefined : options.flag('records');
  if (hasRecords === false && columns && columns.length > 1)
    throw optionError('With records = false, there is one column');
  const leastAppearance = options.number('field_appearance_threshold') ?? 0.1;
  if (!(leastAppearance >= 0 && leastAppearance <= 1)) throw optionError('field_appearance_threshold is from 0 to 1');
  for (const name of ['sample_size', 'maximum_sample_files']) limit(options, name, 1);
  const formats = givenFormats(options);
  return {
    ...formats,
    compression: chosenCompression(options),
    guessesEncoding: !options.flag('ignore_errors'),
    format: target ? copyFormat(options) : formatOf(options, usualFormat),
    largestValue: limit(options, 'maximum_object_size', 1) ?? LARGEST_VALUE,
    ignoresErrors: options.flag('ignore_errors') ?? false,
    columns,
    hasRecords,
    shapeRules: {
      mostDepth: limit(options, 'maximum_depth', 0) ?? Infinity,
      stringReadings: stringReadings(formats, options.flag('convert_strings_to_integers'), session.timeZone),
    },
    leastAppearance,
    mapKeys: limit(options, 'map_inference_threshold', 0) ?? 200,
  };
}

/** -1 is no limit. */
function limit(options: Options, name: string, least: number): number | undefined {
  const value = options.integer(name);
  if (value === -1) return Infinity;
  if (value !== undefined && value < least) throw optionError(`The option ${name} must be at least ${least}, or -1`);
  return value;
}

function formatOf(options: Options, usual: Framing['format'] | undefined): Framing['format'] | undefined {
  const format = options.choice(FORMATS, 'format') ?? usual;
  if (format === 'nd') return 'newline_delimited';
  return format === 'auto' ? undefined : format;
}

function copyFormat(options: Options): Framing['format'] | undefined {
  const isArray = options.flag('array');
  if (isArray === undefined) return undefined;
  return isArray ? 'array' : 'newline_delimited';
}

function stringReadings(
  formats: GivenFormats,
  takesIntegers: boolean | undefined,
  timeZone: string,
): ShapeRules['stringReadings'] {
  const withParser = (reading: Reading): StringReading => ({ reading, parse: textParser(reading, timeZone) });
  const types = [UUID, ...(takesIntegers ? [BIGINT] : []), TIME, DATE, TIMESTAMP, TIMESTAMP_NS];
  const fixed = types.flatMap((type) => {
    const format = formatFor(type, formats);
    if (format) return type === TIMESTAMP_NS ? [] : withParser({ type, formats: [format] });
    return withParser({ type, isDetected: true, isInUtc: type === TIMESTAMP });
  });
  const open = [DATE, TIMESTAMP].filter((type) => !formatFor(type, formats));
  const given = fixed.filter(({ reading }) => reading.formats);
  const withoutDates = fixed.filter(
    ({ reading }) => reading.formats || (!open.includes(reading.type) && reading.type !== TIMESTAMP_NS),
  );
  // A string in JSON is taken for a date only if it has dashes.
  return (first) => {
    if (/^\d+-\d+-\d/.test(first)) return [...fixed, ...formatReadings(first, open).map(withParser)];
    return /^-?infinity$/.test(first) ? fixed : /^[-\da-f]/i.test(first) ? withoutDates : given;
  };
}
