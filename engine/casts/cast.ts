import { SmewError } from '../errors/error.js';
import { temporalCast } from '../temporal/cast.js';
import { type LogicalType, sameType, type TypeId } from '../types/logical-type.js';
import { typeToString } from '../types/name.js';
import { isNumericType, isTemporalType } from '../types/traits.js';
import type { TypedValue, Value } from '../types/value.js';
import { binaryConversion } from './binary.js';
import {
  type Cast,
  type CastContext,
  type CastOptions,
  type Conversion,
  type ConversionFinder,
  unchanged,
} from './conversion.js';
import { formatter } from './format.js';
import { nestedConversion } from './nested.js';
import { numberConversion } from './number.js';
import { jsonConversion, textConversion } from './text.js';
import { unionConversion } from './union.js';
import { variantConversion } from './variant.js';

export type { Cast, CastOptions };

/** The first that knows a pair of types decides. */
const FINDERS: readonly ConversionFinder[] = [
  numberConversion,
  jsonConversion,
  textConversion,
  variantConversion,
  unionConversion,
  nestedConversion,
  binaryConversion,
  (from, to, { timeZone }) => (isTemporalType(to) ? temporalCast(from, to, timeZone) : undefined),
  geometryConversion,
];

const TEXT_FORMS: Partial<Record<TypeId, string>> = {
  BOOLEAN: 'true or false',
  BLOB: String.raw`ASCII, with \xAB for any other byte`,
  BIT: 'one or more of the digits 0 and 1',
  UUID: '32 hexadecimal digits',
  DATE: 'YYYY-MM-DD',
  TIME: 'HH:MM:SS[.US]',
  TIMESTAMP: 'YYYY-MM-DD HH:MM:SS[.US][±HH[:MM]]',
  TIMESTAMPTZ: 'YYYY-MM-DD HH:MM:SS[.US][±HH[:MM]| ZONE]',
  GEOMETRY: 'well-known text, such as POINT (1 2)',
  LIST: '[a, b]',
  STRUCT: '{name: value}, with the names of its fields',
  MAP: '{key=value}',
};

const QUOTED_LENGTH = 200;

/**
 * The cast between two types, for values that are not NULL. A value that does not convert raises a Conversion error,
 * or gives NULL when lenient; so does every value if there is no such cast. STRUCT and UNION types that cannot be
 * matched up raise their error here.
 */
export function castFunction(from: LogicalType, to: LogicalType, options: CastOptions = {}): Cast {
  const convert = findConversion(from, to, options);
  if (convert === unchanged) return unchanged;
  if (options.lenient) return convert ? (value) => convert(value as never) ?? null : () => null;
  if (!convert) {
    return () => {
      throw new SmewError('Conversion', `There is no cast from ${typeToString(from)} to ${typeToString(to)}`);
    };
  }
  return (value) => {
    const result = convert(value as never);
    if (result === undefined) throw castError(from, to, value, options);
    return result;
  };
}

export function castValue({ type, value }: TypedValue, to: LogicalType, options?: CastOptions): Value {
  return value === null ? null : castFunction(type, to, options)(value);
}

/** Whether an explicit cast between the types exists, though it may fail for some values. */
export function canCast(from: LogicalType, to: LogicalType): boolean {
  try {
    return findConversion(from, to, {}) !== undefined;
  } catch (error) {
    if (error instanceof SmewError) return false;
    throw error;
  }
}

/** Whether a cast leaves every value as it is, and so need not run. */
export function isFreeCast(from: LogicalType, to: LogicalType): boolean {
  return findConversion(from, to, {}) === unchanged;
}

function findConversion(from: LogicalType, to: LogicalType, options: CastOptions): Conversion | undefined {
  if (from.id === 'NULL' || sameType(from, to)) return unchanged;
  const { lenient, timeZone } = options;
  const context: CastContext = {
    lenient,
    timeZone,
    part: (source, target) => passingNull(castFunction(source, target, options)),
    attempt: (source, target) => castFunction(source, target, { lenient: true, timeZone }),
    strict: (source, target) => castFunction(source, target, { timeZone }),
  };
  for (const find of FINDERS) {
    const conversion = find(from, to, context);
    if (conversion) return conversion;
  }
  return undefined;
}

function passingNull(cast: Cast): Cast {
  return cast === unchanged ? cast : (value) => (value === null ? null : cast(value));
}

/** A coordinate system can be given or dropped, but coordinates are not transformed. */
function geometryConversion(from: LogicalType, to: LogicalType): Conversion | undefined {
  if (from.id !== 'GEOMETRY' || to.id !== 'GEOMETRY') return undefined;
  if (!from.crs || !to.crs) return unchanged;
  const reason = `Cannot cast ${typeToString(from)} to ${typeToString(to)}: their coordinate systems differ`;
  throw new SmewError('Binder', reason);
}

function castError(from: LogicalType, to: LogicalType, value: Value, { timeZone, column }: CastOptions): SmewError {
  const full = formatter(from, timeZone)(value);
  const text = full.length > QUOTED_LENGTH ? `${full.slice(0, QUOTED_LENGTH)}...` : full;
  const source = from.id === 'VARCHAR' ? `string '${text}'` : `${typeToString(from)} value ${text}`;
  const place =
    column === undefined ? '' : `\nThe value comes from column "${column}"; TRY_CAST would give NULL for it`;
  return new SmewError(
    'Conversion',
    `Could not convert ${source} to ${typeToString(to)}${explanation(from, to)}${place}`,
  );
}

function explanation(from: LogicalType, to: LogicalType): string {
  if (to.id === 'ARRAY') return `: expected a list of ${to.size} elements`;
  if (isNumericType(from) && isNumericType(to)) return ': the value is out of range';
  const form = from.id === 'VARCHAR' ? TEXT_FORMS[to.id] : undefined;
  return form ? `: expected ${form}` : '';
}
