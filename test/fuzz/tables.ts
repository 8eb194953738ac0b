import type { Random } from './random.js';

/** Values of one kind can be compared with each other. */
export type Kind =
  'integer' | 'number' | 'text' | 'date' | 'boolean' | 'timestamp' | 'interval' | 'list' | 'struct' | 'blob';

export interface Field {
  /** How a query refers to it. */
  readonly name: string;
  readonly kind: Kind;
}

export interface Table {
  readonly name: string;
  readonly fields: readonly Field[];
}

interface ColumnType {
  readonly type: string;
  readonly kind: Kind;
  readonly extremes: readonly string[];
}

/** Few and close together, so that joins match and groups have several rows. Sums of the fractions are exact. */
export const COMMON_VALUES: Readonly<Record<Kind, readonly string[]>> = {
  integer: ['0', '1', '2', '3', '4', '5', '1', '2', '-1', '7'],
  number: ['0.5', '1.0', '2.0', '2.25', '-1.5', '3.0', '10.75'],
  text: ["'a'", "'b'", "'ab'", "'B'", "''", "'abc'", "'b a'", "'12'"],
  date: ["DATE '2020-01-01'", "DATE '2020-01-02'", "DATE '2020-02-29'", "DATE '2021-12-31'", "DATE '1969-12-31'"],
  boolean: ['TRUE', 'FALSE'],
  timestamp: ['2020-01-01', '2020-01-01 12:00:00', '2020-02-29 23:59:59.5', '1969-12-31 01:02:03'].map(
    (text) => `TIMESTAMP '${text}'`,
  ),
  // Intervals that are equal but print differently would make a group's key a matter of chance.
  interval: ['0 days', '1 day', '5 hours', '2 months', '-3 days'].map((text) => `INTERVAL '${text}'`),
  list: ['[1]', '[1, 2]', '[2, 1, 2]', '[]::INTEGER[]', '[3, NULL]'],
  struct: ["{n: 1, s: 'a'}", "{n: 1, s: 'b'}", "{n: 2, s: ''}", "{n: NULL::INTEGER, s: 'a'}"],
  blob: ["'a'::BLOB", "''::BLOB", "'ab'::BLOB", "'\\xFF\\x00'::BLOB"],
};

const INTEGER: ColumnType = { type: 'INTEGER', kind: 'integer', extremes: ['2147483647', '-2147483648', '65536'] };

const TYPES: readonly ColumnType[] = [
  INTEGER,
  INTEGER,
  { type: 'TINYINT', kind: 'integer', extremes: ['127', '-128'] },
  { type: 'SMALLINT', kind: 'integer', extremes: ['32767', '-32768'] },
  { type: 'BIGINT', kind: 'integer', extremes: ['9223372036854775807', '-9007199254740993', '9007199254740992'] },
  { type: 'HUGEINT', kind: 'integer', extremes: ['18446744073709551616', '-9223372036854775809'] },
  { type: 'DECIMAL(9, 2)', kind: 'number', extremes: ['9999999.75', '-9999999.75'] },
  { type: 'DECIMAL(24, 4)', kind: 'number', extremes: ['12345678901234567890.0625'] },
  { type: 'DOUBLE', kind: 'number', extremes: ["'inf'::DOUBLE", "'-inf'::DOUBLE", "'nan'::DOUBLE", '4294967296.5'] },
  { type: 'VARCHAR', kind: 'text', extremes: ["'é'", "'😀'", "'ａ'", "'a rather longer piece of text'", "'%'"] },
  { type: 'VARCHAR', kind: 'text', extremes: ["' a '", "'it''s'"] },
  { type: 'DATE', kind: 'date', extremes: ["DATE '0001-01-01'", "DATE '9999-12-31'"] },
  { type: 'BOOLEAN', kind: 'boolean', extremes: ['TRUE'] },
  {
    type: 'TIMESTAMP',
    kind: 'timestamp',
    extremes: ["TIMESTAMP '9999-12-31 23:59:59.999999'", "TIMESTAMP '0001-01-01'"],
  },
  { type: 'INTERVAL', kind: 'interval', extremes: ["INTERVAL '100 years 1 microsecond'"] },
  { type: 'INTEGER[]', kind: 'list', extremes: ['[NULL]', '[2147483647, -2147483648]'] },
  { type: 'STRUCT(n INTEGER, s VARCHAR)', kind: 'struct', extremes: ['{n: NULL, s: NULL}'] },
  { type: 'BLOB', kind: 'blob', extremes: ["'\\x00'::BLOB"] },
];

const ROW_COUNTS = [0, 1, 3, 5, 6, 8, 8, 12, 20];

/** Four small tables, and the statements that make them. */
export function randomTables(random: Random): { tables: Table[]; statements: string[]; hasExtremes: boolean } {
  const statements: string[] = [];
  const extremeChance = random.pick([0, 0, 5, 15]);
  const tables = ['r', 's', 't', 'u'].map((name) => {
    const types = [INTEGER, ...random.several(3, 5, () => random.pick(TYPES))];
    const fields = types.map(({ kind }, i) => ({ name: `${name}${i}`, kind }));
    const declarations = fields.map((field, i) => `${field.name} ${types[i].type}`);
    statements.push(`CREATE OR REPLACE TABLE ${name} (${declarations.join(', ')})`);
    const nullChances = types.map(() => random.pick([0, 15, 15, 40]));
    const hasKey = random.percent(35);
    const cell = ({ type, kind, extremes }: ColumnType, i: number, row: number): string => {
      if (hasKey && i === 0) return String(row);
      if (random.percent(nullChances[i])) return 'NULL';
      return `(${random.pick(random.percent(extremeChance) ? extremes : COMMON_VALUES[kind])})::${type}`;
    };
    const rows = Array.from(
      { length: random.pick(ROW_COUNTS) },
      (_, row) => `(${types.map((type, i) => cell(type, i, row)).join(', ')})`,
    );
    if (rows.length > 0) statements.push(`INSERT INTO ${name} VALUES ${rows.join(', ')}`);
    return { name, fields };
  });
  return { tables, statements, hasExtremes: extremeChance > 0 };
}
