/** Expressions over `i` that both engines compute alike, with each type's extremes. */
const FLAT = {
  flag: 'i % 3 = 0',
  tiny: '(i % 256 - 128)::TINYINT',
  small: '(i * 37 % 65536 - 32768)::SMALLINT',
  int: 'CASE i WHEN 1 THEN -2147483648 WHEN 2 THEN 2147483647 ELSE i * 7919 % 100003 - 50000 END::INTEGER',
  big: 'CASE i WHEN 1 THEN -9223372036854775808 WHEN 2 THEN 9223372036854775807 ELSE i * i * i * 1009 END::BIGINT',
  safe: '(i - 500) * 8589934597',
  runs: 'i // 100',
  codes: 'i * 7919 % 300',
  utiny: '(i % 256)::UTINYINT',
  usmall: '(i * 37 % 65536)::USMALLINT',
  uint: '(i * 2147483 % 4294967296)::UINTEGER',
  ubig: 'CASE WHEN i % 2 = 0 THEN 18446744073709551615::UBIGINT - i::UBIGINT ELSE i::UBIGINT END',
  float: '(i / 8)::FLOAT',
  double: "CASE i WHEN 1 THEN 'nan'::DOUBLE WHEN 2 THEN '-inf'::DOUBLE WHEN 3 THEN '-0.0'::DOUBLE ELSE i / 7 END",
  ratio: '(i % 5 - 2) / 4',
  money: '((i - 300) * 0.01)::DECIMAL(9, 2)',
  price: '((i - 300) * 1234567.891)::DECIMAL(18, 3)',
  wide: "(CASE WHEN i % 2 = 0 THEN '-' ELSE '' END || repeat('9', i % 26) || '1.25')::DECIMAL(38, 10)",
  text: "repeat('é🦆x', i % 7) || i",
  long: "repeat('ü', 100 + i % 70)",
  label: "['', 'red', 'grün', 'blue'][i % 4 + 1]",
  bytes: "('\\xFF\\x00' || i % 50)::BLOB",
  id: 'md5(i::VARCHAR)::UUID',
  day: "DATE '1969-06-01' + i::INTEGER",
  time: "TIME '00:00:00' + to_microseconds(i * 10000019)",
  moment: "TIMESTAMP '1969-12-31 12:00:00' + to_microseconds(i * 1000000007)",
  millis: "(TIMESTAMP '2020-01-01' + to_milliseconds(i))::TIMESTAMP_MS",
  nanos: "('2020-01-01 00:00:00.00000' || 1000 + i % 999)::TIMESTAMP_NS",
  instant: "TIMESTAMPTZ '2020-01-01 00:00:00+00' + to_seconds(i)",
};

const NESTED = {
  list: '[CASE WHEN x % 3 > 0 THEN x + i END FOR x IN range(i % 5)]',
  lists: '[CASE WHEN x <> 1 THEN [y::VARCHAR FOR y IN range((x + i) % 3)] END FOR x IN range(i % 4)]',
  struct: "{a: nullif(i % 4, 1), b: CASE WHEN i % 5 > 0 THEN {c: [i], d: 'd' || i % 3} END}",
  structs: '[CASE WHEN x <> 1 THEN {x: x, y: range(x)} END FOR x IN range(i % 4)]',
  map: "map(['k' || x FOR x IN range(i % 3)], [nullif(x, 1) FOR x IN range(i % 3)])",
};

export const FLAT_COLUMNS = Object.keys(FLAT);

/** A query with a column of each common type, each with NULLs in rows of its own. */
export function sampleTable(rowCount: number) {
  const columns = Object.entries({ ...FLAT, ...NESTED }).map(
    ([name, sql], n) => `CASE WHEN (i + ${n}) % 41 <> 40 THEN ${sql} END AS "${name}"`,
  );
  return `SELECT i, ${columns.join(', ')} FROM range(${rowCount}) t(i)`;
}
