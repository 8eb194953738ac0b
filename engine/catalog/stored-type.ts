import type { LogicalType } from '../types/logical-type.js';

/** A type as a file holds it, for good. If `LogicalType` ever differs from this, the two functions below must convert. */
export type StoredType = { readonly alias?: string } & (
  | { readonly id: PlainTypeId }
  | { readonly id: 'VARCHAR'; readonly collation?: string }
  | { readonly id: 'DECIMAL'; readonly width: number; readonly scale: number }
  | { readonly id: 'ENUM'; readonly labels: readonly string[] }
  | { readonly id: 'GEOMETRY'; readonly crs?: string }
  | { readonly id: 'LIST'; readonly element: StoredType }
  | { readonly id: 'ARRAY'; readonly element: StoredType; readonly size: number }
  | { readonly id: 'STRUCT'; readonly fields: readonly StoredField[] }
  | { readonly id: 'MAP'; readonly key: StoredType; readonly value: StoredType }
  | { readonly id: 'UNION'; readonly members: readonly StoredField[] }
);

type PlainTypeId =
  | `${'' | 'U'}${'TINYINT' | 'SMALLINT' | 'INTEGER' | 'BIGINT' | 'HUGEINT'}`
  | `TIMESTAMP${'' | '_S' | '_MS' | '_NS' | 'TZ'}`
  | `TIME${'' | '_NS' | 'TZ'}`
  | ('NULL' | 'BOOLEAN' | 'FLOAT' | 'DOUBLE' | 'BIGNUM' | 'DATE' | 'INTERVAL')
  | ('BLOB' | 'BIT' | 'UUID' | 'JSON' | 'VARIANT');

interface StoredField {
  readonly name: string;
  readonly type: StoredType;
}

export function storeType(type: LogicalType): StoredType {
  return type;
}

export function restoreType(stored: StoredType): LogicalType {
  return stored;
}
