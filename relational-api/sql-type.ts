import { SmewError } from '../engine/errors/error.js';
import { foldCase } from '../engine/host/names.js';
import { describeKind } from '../engine/host/value-kind.js';
import * as types from '../engine/types/logical-type.js';
import type { Field, LogicalType } from '../engine/types/logical-type.js';
import { typeToString } from '../engine/types/name.js';
import { builtInType } from './query/type-syntax.js';

/** A SQL type, or its name in SQL, such as `'DECIMAL(10, 2)[]'`. */
export type TypeLike = SqlType | string;

/** A column of a result, a field of a STRUCT or a member of a UNION. */
export interface Column {
  readonly name: string;
  readonly type: SqlType;
}

const WIDEST_DECIMAL = 38;
const LONGEST_ARRAY = 100_000;
const MOST_MEMBERS = 256;

/**
 * A SQL type. `String(type)` is its name in SQL. A property that does not apply to the type is `undefined`.
 *
 * @example
 * const point = SqlType.struct({ x: 'DOUBLE', y: 'DOUBLE' });
 * String(SqlType.list(point)); // 'STRUCT(x DOUBLE, y DOUBLE)[]'
 */
export class SqlType {
  /** @internal */
  readonly logical: LogicalType;

  /** @internal */
  constructor(logical: LogicalType) {
    this.logical = logical;
  }

  /** A built-in type by its name. `Connection.type` also knows the types that a database defines. */
  static of(type: TypeLike): SqlType {
    return new SqlType(logicalTypeOf(type));
  }

  static list(element: TypeLike): SqlType {
    return new SqlType(types.listType(logicalTypeOf(element)));
  }

  static array(element: TypeLike, size: number): SqlType {
    return new SqlType(types.arrayType(logicalTypeOf(element), within(size, 1, LONGEST_ARRAY, "An ARRAY's size")));
  }

  static map(key: TypeLike, value: TypeLike): SqlType {
    return new SqlType(types.mapType(logicalTypeOf(key), logicalTypeOf(value)));
  }

  static struct(fields: Readonly<Record<string, TypeLike>>): SqlType {
    return new SqlType(types.structType(fieldsOf(fields, 'a STRUCT')));
  }

  static union(members: Readonly<Record<string, TypeLike>>): SqlType {
    within(Object.keys(members).length, 1, MOST_MEMBERS, "A UNION's number of members");
    return new SqlType(types.unionType(fieldsOf(members, 'a UNION')));
  }

  static enum(labels: readonly string[]): SqlType {
    if (new Set(labels).size !== labels.length || labels.some((label) => typeof label !== 'string')) {
      throw new SmewError('InvalidInput', 'The labels of an ENUM must be distinct strings');
    }
    return new SqlType(types.enumType([...labels]));
  }

  static decimal(width: number, scale = 0): SqlType {
    within(width, 1, WIDEST_DECIMAL, "A DECIMAL's width");
    return new SqlType(types.decimalType(width, within(scale, 0, width, "A DECIMAL's scale")));
  }

  /** The kind of type, without its parameters: `'INTEGER'`, `'DECIMAL'`, `'LIST'`. */
  get id(): string {
    return this.logical.id;
  }

  /** The name given by `withAlias`, `Connection.registerType` or CREATE TYPE. */
  get alias(): string | undefined {
    return this.logical.alias;
  }

  /** Of a LIST or an ARRAY. */
  get element(): SqlType | undefined {
    return 'element' in this.logical ? new SqlType(this.logical.element) : undefined;
  }

  /** Of an ARRAY. */
  get size(): number | undefined {
    return this.logical.id === 'ARRAY' ? this.logical.size : undefined;
  }

  /** Of a MAP. */
  get key(): SqlType | undefined {
    return this.logical.id === 'MAP' ? new SqlType(this.logical.key) : undefined;
  }

  /** Of a MAP. */
  get value(): SqlType | undefined {
    return this.logical.id === 'MAP' ? new SqlType(this.logical.value) : undefined;
  }

  /** The fields of a STRUCT or the members of a UNION. */
  get fields(): readonly Column[] | undefined {
    if (this.logical.id === 'STRUCT') return columnsOf(this.logical.fields);
    return this.logical.id === 'UNION' ? columnsOf(this.logical.members) : undefined;
  }

  /** Of an ENUM. */
  get labels(): readonly string[] | undefined {
    return this.logical.id === 'ENUM' ? [...this.logical.labels] : undefined;
  }

  /** Of a DECIMAL. */
  get width(): number | undefined {
    return this.logical.id === 'DECIMAL' ? this.logical.width : undefined;
  }

  /** Of a DECIMAL. */
  get scale(): number | undefined {
    return this.logical.id === 'DECIMAL' ? this.logical.scale : undefined;
  }

  withAlias(alias: string): SqlType {
    return new SqlType({ ...this.logical, alias });
  }

  /** Whether the types hold the same values. Aliases do not count. */
  equals(other: TypeLike): boolean {
    return types.sameType(this.logical, logicalTypeOf(other));
  }

  toString(): string {
    return typeToString(this.logical);
  }

  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }
}

/** @internal */
export function logicalTypeOf(type: TypeLike, resolve: (name: string) => LogicalType = builtInType): LogicalType {
  if (type instanceof SqlType) return type.logical;
  if (typeof type === 'string') return resolve(type);
  throw new SmewError('InvalidInput', `A type is a SqlType or a name such as 'VARCHAR', not ${describeKind(type)}`);
}

/** @internal */
export function columnsOf(fields: readonly Field[], names = fields.map((field) => field.name)): Column[] {
  return fields.map((field, i) => ({ name: names[i], type: new SqlType(field.type) }));
}

function fieldsOf(fields: Readonly<Record<string, TypeLike>>, owner: string): Field[] {
  const names = Object.keys(fields);
  if (names.length === 0 || new Set(names.map(foldCase)).size < names.length) {
    throw new SmewError('InvalidInput', `The names in ${owner} must be at least one, and differ by more than case`);
  }
  return names.map((name) => ({ name, type: logicalTypeOf(fields[name]) }));
}

function within(value: number, least: number, most: number, what: string): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new SmewError('InvalidInput', `${what} must be a whole number from ${least} to ${most}, not ${value}`);
}
