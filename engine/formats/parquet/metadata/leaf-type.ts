// The SQL type of a column of values, from its physical type and annotations.
import { geometryType } from '../../../types/coordinate-system.js';
import * as types from '../../../types/logical-type.js';
import { MAX_DECIMAL_WIDTH } from '../../../types/traits.js';
import { Damage } from '../../damage.js';
import type { Annotation, ConvertedType, PhysicalType, SchemaElement } from './structures.js';

export type TimeUnit = 'MILLIS' | 'MICROS' | 'NANOS';

/** How the values of one column are stored, and what they stand for. */
export interface LeafType {
  readonly physical: PhysicalType;
  /** The bytes of a decoded value; 0 for BYTE_ARRAY. */
  readonly width: number;
  readonly type: types.LogicalType;
  /** Of a stored time or timestamp. */
  readonly unit?: TimeUnit;
  /** Of a decimal that is too wide for DECIMAL, and so is read as DOUBLE. */
  readonly scale?: number;
}

type Meaning = Omit<LeafType, 'physical' | 'width'>;

const PHYSICAL: Partial<Record<PhysicalType, readonly [width: number, type: types.LogicalType]>> = {
  BOOLEAN: [1, types.BOOLEAN],
  INT32: [4, types.INTEGER],
  INT64: [8, types.BIGINT],
  INT96: [12, types.TIMESTAMP],
  FLOAT: [4, types.FLOAT],
  DOUBLE: [8, types.DOUBLE],
  BYTE_ARRAY: [0, types.BLOB],
  FIXED_LEN_BYTE_ARRAY: [0, types.BLOB],
};

const BYTES: readonly PhysicalType[] = ['BYTE_ARRAY', 'FIXED_LEN_BYTE_ARRAY'];

const CONVERTED: Partial<Record<ConvertedType, readonly [on: readonly PhysicalType[], meaning: Meaning]>> = {
  UTF8: [BYTES, { type: types.VARCHAR }],
  ENUM: [BYTES, { type: types.VARCHAR }],
  JSON: [BYTES, { type: types.JSON }],
  BSON: [BYTES, { type: types.BLOB }],
  DATE: [['INT32'], { type: types.DATE }],
  TIME_MILLIS: [['INT32'], { type: types.TIME, unit: 'MILLIS' }],
  TIME_MICROS: [['INT64'], { type: types.TIME, unit: 'MICROS' }],
  TIMESTAMP_MILLIS: [['INT64'], { type: types.TIMESTAMP, unit: 'MILLIS' }],
  TIMESTAMP_MICROS: [['INT64'], { type: types.TIMESTAMP, unit: 'MICROS' }],
  INT_8: [['INT32'], { type: types.TINYINT }],
  INT_16: [['INT32'], { type: types.SMALLINT }],
  INT_32: [['INT32'], { type: types.INTEGER }],
  INT_64: [['INT64'], { type: types.BIGINT }],
  UINT_8: [['INT32'], { type: types.UTINYINT }],
  UINT_16: [['INT32'], { type: types.USMALLINT }],
  UINT_32: [['INT32'], { type: types.UINTEGER }],
  UINT_64: [['INT64'], { type: types.UBIGINT }],
};

export function leafType(element: SchemaElement, binaryAsString: boolean): LeafType {
  const { type: physical = 'UNKNOWN', name, typeLength = 0 } = element;
  const [plainWidth, plainType] = PHYSICAL[physical] ?? [];
  if (plainWidth === undefined || !plainType) throw new Damage(`column "${name}" has no known type`);
  const isFixed = physical === 'FIXED_LEN_BYTE_ARRAY';
  if (isFixed && typeLength <= 0) throw new Damage(`column "${name}" has a fixed length, but does not say which`);
  const type = binaryAsString && plainType.id === 'BLOB' ? types.VARCHAR : plainType;
  const meaning = annotatedMeaning(element) ?? convertedMeaning(element) ?? { type };
  return { physical, width: isFixed ? typeLength : plainWidth, ...meaning };
}

function demand(element: SchemaElement, what: string, physical: readonly PhysicalType[], length?: number): void {
  if (physical.some((each) => each === element.type) && (length === undefined || element.typeLength === length)) return;
  throw new Damage(`column "${element.name}" is marked as ${what}, which cannot be stored as its ${element.type}`);
}

function unitOf(element: SchemaElement, { unit }: NonNullable<Annotation['TIME']>): TimeUnit {
  const [name] = Object.keys(unit) as TimeUnit[];
  if (!name) throw new Damage(`column "${element.name}" has an unknown unit of time`);
  return name;
}

/** What only the newer annotations can say. */
function annotatedMeaning(element: SchemaElement): Meaning | undefined {
  const { UNKNOWN, UUID, FLOAT16, TIMESTAMP, TIME, GEOMETRY, GEOGRAPHY } = element.annotation ?? {};
  if (UNKNOWN) return { type: types.NULL };
  if (UUID || FLOAT16) {
    demand(element, UUID ? 'UUID' : 'FLOAT16', ['FIXED_LEN_BYTE_ARRAY'], UUID ? 16 : 2);
    return { type: UUID ? types.UUID : types.FLOAT };
  }
  if (TIMESTAMP && element.type !== 'INT96') {
    demand(element, 'TIMESTAMP', ['INT64']);
    const unit = unitOf(element, TIMESTAMP);
    if (TIMESTAMP.isAdjustedToUTC) return { type: types.TIMESTAMPTZ, unit };
    return { type: unit === 'NANOS' ? types.TIMESTAMP_NS : types.TIMESTAMP, unit };
  }
  if (TIME) {
    demand(element, 'TIME', ['INT32', 'INT64']);
    const unit = unitOf(element, TIME);
    return { type: TIME.isAdjustedToUTC ? types.TIMETZ : unit === 'NANOS' ? types.TIME_NS : types.TIME, unit };
  }
  const spatial = GEOMETRY ?? GEOGRAPHY;
  if (!spatial) return undefined;
  demand(element, 'GEOMETRY', ['BYTE_ARRAY']);
  return { type: spatial.crs === undefined ? types.GEOMETRY : geometryType(spatial.crs) };
}

/** The older annotation that says the same as a newer one. */
function asConverted({ STRING, ENUM, JSON, DATE, DECIMAL, INTEGER }: Annotation): ConvertedType | undefined {
  if (INTEGER) return `${INTEGER.isSigned ? '' : 'U'}INT_${INTEGER.bitWidth}` as ConvertedType;
  return ((STRING ?? ENUM) && 'UTF8') ?? (JSON && 'JSON') ?? (DATE && 'DATE') ?? (DECIMAL && 'DECIMAL');
}

function convertedMeaning(element: SchemaElement): Meaning | undefined {
  const converted = element.convertedType ?? asConverted(element.annotation ?? {});
  if (converted === undefined) return undefined;
  if (converted === 'DECIMAL') return decimalMeaning(element);
  if (converted === 'INTERVAL') {
    demand(element, converted, ['FIXED_LEN_BYTE_ARRAY'], 12);
    return { type: types.INTERVAL };
  }
  const [physical = [], meaning] = CONVERTED[converted] ?? [];
  demand(element, converted, physical);
  return meaning;
}

function decimalMeaning(element: SchemaElement): Meaning {
  demand(element, 'DECIMAL', ['INT32', 'INT64', ...BYTES]);
  const { precision = 0, scale = 0 } = element.annotation?.DECIMAL ?? element;
  if (precision < 1 || scale < 0 || scale > precision)
    throw new Damage(`column "${element.name}" is a DECIMAL of precision ${precision} and scale ${scale}`);
  return precision > MAX_DECIMAL_WIDTH ? { type: types.DOUBLE, scale } : { type: types.decimalType(precision, scale) };
}
