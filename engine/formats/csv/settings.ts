import { SmewError } from '../../errors/error.js';
import { type Field, type LogicalType, NULL } from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import { isNumericType } from '../../types/traits.js';
import type { FileSession, ReadCall } from '../format.js';
import { chosenCompression } from '../io/compression.js';
import { anyOptions, optionError, type Options } from '../options.js';
import { encodingNamed, type TextHints } from '../text/encoding.js';
import { declaredColumns, type GivenFormats, givenFormats } from '../text/options.js';
import type { Dialect } from './dialect.js';

export const READ_OPTIONS = anyOptions(
  `all_varchar allow_quoted_nulls auto_detect auto_type_candidates buffer_size column_names column_types columns comment
   compression dateformat date_format decimal_separator delim delimiter dtypes encoding escape files_to_sniff
   force_not_null header ignore_errors max_line_size maximum_line_size names new_line normalize_names null_padding
   nullstr parallel quote rejects_limit rejects_scan rejects_table sample_size sep skip store_rejects strict_mode
   thousands timestampformat timestamp_format types`,
);

const LONGEST_LINE = 32 << 20;

/** The options of a CSV reader, checked. What is absent is detected. */
export interface CsvSettings extends TextHints, GivenFormats {
  readonly detects: boolean;
  readonly dialect: Partial<Dialect> & Pick<Dialect, 'isStrict' | 'longestLine'>;
  readonly skip?: number;
  readonly header?: boolean;
  /** All of the columns, when they are given. */
  readonly columns?: readonly Field[];
  readonly names: readonly string[];
  /** By position, or by name. */
  readonly types: readonly { readonly name?: string; readonly type: LogicalType }[];
  readonly candidates?: readonly LogicalType[];
  readonly normalizesNames: boolean;
  readonly nullTexts: readonly string[];
  readonly allowsQuotedNulls: boolean;
  readonly neverNull: readonly string[];
  readonly padsRows: boolean;
  readonly ignoresErrors: boolean;
  readonly rejects?: { readonly errors: string; readonly scans: string; readonly limit: number };
  readonly decimal?: string;
  readonly thousands?: string;
  readonly isParallel: boolean;
}

export function csvSettings({ options, session, target }: ReadCall): CsvSettings {
  const detects = options.flag('auto_detect') ?? true;
  const columns = target ?? declaredColumns(options, session);
  if (!detects && !columns) throw optionError('With auto_detect = false, the option columns must list the columns');
  const encoding = options.text('encoding');
  const rejects = rejectsOf(options);
  const ignoresErrors = options.flag('ignore_errors') ?? rejects !== undefined;
  const isStrict = options.flag('strict_mode') ?? true;
  const newline = newlineOf(options);
  const longestLine = atLeast(1, options, 'max_line_size', 'maximum_line_size') ?? LONGEST_LINE;
  const nullTexts = options.texts('nullstr', 'null') ?? [''];
  const settings: CsvSettings = {
    detects,
    compression: chosenCompression(options),
    encoding: encoding === undefined ? undefined : encodingNamed(encoding),
    guessesEncoding: detects && !ignoresErrors,
    dialect: {
      ...givenMarks(options),
      newline: isStrict ? newline : undefined,
      isStrict,
      longestLine,
      verbatim: nullTexts,
    },
    skip: atLeast(0, options, 'skip'),
    header: options.flag('header'),
    columns,
    names: namesOf(options),
    types: typesOf(options, session),
    candidates: options.flag('all_varchar') ? [] : candidatesOf(options, session),
    normalizesNames: options.flag('normalize_names') ?? false,
    nullTexts,
    allowsQuotedNulls: options.flag('allow_quoted_nulls') ?? true,
    neverNull: options.texts('force_not_null') ?? [],
    padsRows: options.flag('null_padding') ?? false,
    ignoresErrors,
    rejects,
    decimal: options.choice(['.', ','], 'decimal_separator'),
    thousands:
      options.given.get('thousands')?.value === null ? undefined : character(options, 'thousands') || undefined,
    ...givenFormats(options),
    isParallel: options.flag('parallel') ?? true,
  };
  checkSettings(settings, options);
  return settings;
}

function checkSettings(settings: CsvSettings, options: Options): void {
  checkMarks(settings.dialect, settings.nullTexts, settings.detects);
  atLeast(1, options, 'buffer_size');
  for (const name of ['sample_size', 'files_to_sniff']) if (options.integer(name) !== -1) atLeast(1, options, name);
  if (settings.nullTexts.length === 0) throw optionError('The option nullstr needs at least one string');
  if (settings.thousands === (settings.decimal ?? '.'))
    throw optionError('thousands and decimal_separator must differ');
  if (settings.rejects && !settings.ignoresErrors) throw optionError('Storing rejects needs ignore_errors');
  if (options.has('columns') && (settings.names.length > 0 || settings.types.length > 0)) {
    throw optionError('The option columns gives the names and types, so it cannot go with names or types');
  }
}

function atLeast(least: number, options: Options, ...names: string[]): number | undefined {
  const value = options.integer(...names);
  if (value !== undefined && value < least) throw optionError(`The option ${names[0]} must be at least ${least}`);
  return value;
}

function character(options: Options, name: string): string | undefined {
  const text = options.text(name);
  if (text === undefined || /^[^\u0080-\uffff]?$/.test(text)) return text === '\0' ? '' : text;
  throw optionError(`The option ${name} takes one ASCII character, or none`);
}

type Marks = Partial<Pick<Dialect, 'delimiter' | 'quote' | 'escape' | 'comment'>>;

export function givenMarks(options: Options): Marks {
  const names = ['delim', 'sep', 'delimiter', 'separator'];
  const isUnset = names.some((name) => options.given.get(name)?.value === null);
  const delimiter = isUnset ? undefined : options.text(...names)?.replaceAll('\\t', '\t');
  if (new TextEncoder().encode(delimiter).length > 4) throw optionError('The delimiter cannot be over 4 bytes long');
  const [quote, escape, comment] = ['quote', 'escape', 'comment'].map((name) => character(options, name));
  return { delimiter, quote, escape, comment };
}

/** No mark may be part of another, or of the text for NULL. */
export function checkMarks(marks: Marks, nullTexts: readonly string[], detects = false): void {
  const { delimiter = detects ? '' : ',', quote = detects ? '' : '"', escape, comment } = marks;
  const given = Object.entries({ delimiter, quote, comment, escape: escape === quote ? '' : escape });
  for (const [name, mark] of given) {
    const others = [...given, ...(name === 'escape' ? [] : nullTexts.map((text) => ['text for NULL', text]))];
    const clash = mark && others.find(([other, text]) => other !== name && text?.includes(mark));
    if (clash) throw optionError(`The ${name} '${mark}' must not appear in the ${clash[0]}`);
  }
}

export function newlineOf(options: Options): string | undefined {
  const newline = options.text('new_line')?.replace('\\r', '\r').replace('\\n', '\n');
  if (newline === undefined || ['\n', '\r', '\r\n'].includes(newline)) return newline;
  throw new SmewError('InvalidInput', String.raw`The option new_line takes '\n', '\r' or '\r\n'`);
}

function namesOf(options: Options): string[] {
  const names = options.texts('names', 'column_names') ?? [];
  if (names.some((name) => name.trim() === '')) throw optionError('The option names cannot have an empty name');
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated) throw optionError(`The option names has "${repeated}" twice`);
  return names;
}

function typesOf(options: Options, session: FileSession): CsvSettings['types'] {
  const names = ['types', 'dtypes', 'column_types'];
  if (options.value(...names)?.type.id === 'LIST') {
    return options.texts(...names)?.map((type) => ({ type: session.resolveType(type) })) ?? [];
  }
  return options.entries(...names)?.map(([name, type]) => ({ name, type: session.resolveType(type) })) ?? [];
}

function candidatesOf(options: Options, session: FileSession): LogicalType[] | undefined {
  const types = options
    .texts('auto_type_candidates')
    ?.map((name) => (/^"?null"?$/i.test(name) ? NULL : session.resolveType(name)));
  if (types?.length === 0) throw optionError('The option auto_type_candidates needs at least one type');
  const others = ['BOOLEAN', 'TIME', 'DATE', 'TIMESTAMP', 'TIMESTAMPTZ', 'VARCHAR', 'NULL'];
  const odd = types?.find((type) => !isNumericType(type) && !others.includes(type.id));
  if (odd) throw optionError(`The type ${typeToString(odd)} cannot be detected`);
  return types;
}

function rejectsOf(options: Options): CsvSettings['rejects'] {
  const isNamed = options.has('rejects_table', 'rejects_scan');
  const stores = options.flag('store_rejects') ?? isNamed;
  const limit = atLeast(0, options, 'rejects_limit');
  if (!stores && (isNamed || limit)) throw optionError('The options for rejects need store_rejects');
  const [errors = 'reject_errors', scans = 'reject_scans'] = [
    options.text('rejects_table'),
    options.text('rejects_scan'),
  ];
  if (!errors || !scans || errors === scans) throw optionError('rejects_table and rejects_scan need different names');
  return stores ? { errors, scans, limit: limit || Infinity } : undefined;
}
