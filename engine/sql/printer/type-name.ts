import { unreachable } from '../../errors/error.js';
import type { NamedType, TypeField, TypeName } from '../ast/index.js';
import { KEYWORDS } from '../lexer/keywords.js';
import { expressionList } from './expression.js';
import { alwaysQuoteName, quoteFunctionName, quoteName, quotePath, quoteString } from './quote.js';
import { commaList, type Style, words } from './style.js';

/** The names that the parser gives the types that the grammar spells with keywords. */
const SPELLED = new Set('BIGINT BIT BOOLEAN DECIMAL FLOAT INTEGER INTERVAL SMALLINT TIME TIMESTAMP VARCHAR'.split(' '));
const TAKES_NO_MODIFIERS = new Set('BIGINT BOOLEAN DOUBLE FLOAT INTEGER INTERVAL SMALLINT'.split(' '));
/** Keywords that start other syntax where a type is due. */
const TYPE_SYNTAX = new Set(['double', 'enum', 'map', 'struct']);

/** How DuckDB spells each built-in type in a column's name, followed by the other spellings that it stands for. */
const CANONICAL_NAMES = new Map(
  `BIGINT int8 int64 long oid, BIGNUM varint, BIT bitstring, BLOB bytea binary varbinary, BOOLEAN bool logical, DATE,
  DECIMAL dec numeric, DOUBLE float8, FLOAT float4 real, GEOMETRY, HUGEINT int128, INTEGER int int4 int32 integral signed,
  INTERVAL, SMALLINT int2 int16 short, TIME, TIME_NS, TIMESTAMP datetime timestamp_us, TIMESTAMP_MS, TIMESTAMP_NS,
  TIMESTAMP_S, TINYINT int1, UBIGINT uint64, UHUGEINT uint128, UINTEGER uint32, USMALLINT uint16, UTINYINT uint8,
  UUID guid, VARCHAR text string char bpchar nvarchar, VARIANT`
    .split(/,\s+/)
    .flatMap((entry) => entry.split(' ').map((name, _, [canonical]) => [name.toLowerCase(), canonical] as const)),
)
  .set('timestamptz', 'TIMESTAMP WITH TIME ZONE')
  .set('timetz', 'TIME WITH TIME ZONE');

export function typeText(type: TypeName, style: Style): string {
  switch (type.kind) {
    case 'named':
      return namedTypeText(type, style);
    case 'list':
      return `${typeText(type.element, style)}[]`;
    case 'array':
      return `${typeText(type.element, style)}[${type.size}]`;
    case 'struct':
    case 'union':
      return `${type.kind.toUpperCase()}(${commaList(type.fields, fieldText, style)})`;
    case 'map':
      return `MAP(${typeText(type.key, style)}, ${typeText(type.value, style)})`;
    case 'enum':
      return `${style.canonical ? '"ENUM"' : 'ENUM'}(${type.values.map(quoteString).join(', ')})`;
    default:
      return unreachable(type);
  }
}

function fieldText({ name, type }: TypeField, style: Style): string {
  return `${quoteName(name)} ${typeText(type, style)}`;
}

function namedTypeText(type: NamedType, style: Style): string {
  const qualifier = type.qualifier?.length ? `${quotePath(type.qualifier)}.` : '';
  const modifiers = type.modifiers?.length ? `(${expressionList(type.modifiers, style)})` : '';
  const name = style.canonical ? canonicalName(type.name) : writtenName(type);
  return words(qualifier + name + modifiers, type.collation && `COLLATE ${quotePath(type.collation.split('.'))}`);
}

function writtenName({ name, modifiers }: NamedType): string {
  if (SPELLED.has(name) || name === 'DOUBLE') {
    return modifiers?.length && TAKES_NO_MODIFIERS.has(name) ? alwaysQuoteName(name) : name;
  }
  if (TYPE_SYNTAX.has(name.toLowerCase())) return alwaysQuoteName(name);
  return KEYWORDS.has(name.toLowerCase()) ? quoteFunctionName(name) : quoteName(name);
}

function canonicalName(written: string): string {
  const name = CANONICAL_NAMES.get(written.toLowerCase()) ?? written;
  return SPELLED.has(name) ? name : alwaysQuoteName(name);
}
