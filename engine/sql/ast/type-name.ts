import type { Expression } from './expression.js';
import type { SyntaxNode } from './node.js';

/** A type as written. The binder resolves names and checks modifiers. */
export type TypeName = NamedType | ListType | ArrayType | StructType | UnionType | MapType | EnumType;

/**
 * A built-in or user type. The grammar's own spellings arrive as one upper-case word: `INT` is `INTEGER`,
 * `DOUBLE PRECISION` is `DOUBLE`, `NUMERIC` is `DECIMAL`, `CHARACTER VARYING` is `VARCHAR`, and `WITH TIME ZONE` gives
 * `TIMESTAMPTZ` or `TIMETZ`. Any other name (`int8`, `text`, `mood`) is as written.
 */
export interface NamedType extends SyntaxNode {
  readonly kind: 'named';
  readonly name: string;
  /** The catalog and schema before the name. */
  readonly qualifier?: readonly string[];
  /** `DECIMAL(18, 3)`, `TIMESTAMP(3)`, `GEOMETRY('OGC:CRS84')`. */
  readonly modifiers?: readonly Expression[];
  /** `VARCHAR COLLATE nocase`, in a column or a field. Several collations are joined by dots. */
  readonly collation?: string;
}

/** `element[]` */
export interface ListType extends SyntaxNode {
  readonly kind: 'list';
  readonly element: TypeName;
}

/** `element[size]` */
export interface ArrayType extends SyntaxNode {
  readonly kind: 'array';
  readonly element: TypeName;
  readonly size: number;
}

export interface TypeField {
  readonly name: string;
  readonly type: TypeName;
}

/** `STRUCT(name type, ...)` or `ROW(name type, ...)` */
export interface StructType extends SyntaxNode {
  readonly kind: 'struct';
  readonly fields: readonly TypeField[];
}

export interface UnionType extends SyntaxNode {
  readonly kind: 'union';
  readonly fields: readonly TypeField[];
}

export interface MapType extends SyntaxNode {
  readonly kind: 'map';
  readonly key: TypeName;
  readonly value: TypeName;
}

export interface EnumType extends SyntaxNode {
  readonly kind: 'enum';
  readonly values: readonly string[];
}
