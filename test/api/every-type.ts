const EVERY_TYPE = `SELECT true, -1::TINYINT, 2::SMALLINT, 3, -9007199254740993, 255::UTINYINT, 5::USMALLINT, 4294967295::UINTEGER,
  18446744073709551615::UBIGINT, -170141183460469231731687303715884105727, 340282366920938463463374607431768211455::UHUGEINT,
  repeat('9', 50)::BIGNUM, 0.1::FLOAT, 'nan'::DOUBLE, -12.345, 1234567890123456789012345.67, 'añ😀', '\\x00\\xFF'::BLOB, '101'::BIT,
  '550e8400-e29b-41d4-a716-446655440000'::UUID, '{"a":1}'::JSON, DATE '2024-03-01', TIME '01:02:03.000004',
  '01:02:03.000000004'::TIME_NS, '01:02:03+05:30'::TIMETZ, '2024-03-01 01:02:03'::TIMESTAMP_S, '2024-03-01 01:02:03.004'::TIMESTAMP_MS,
  '2024-03-01 01:02:03.000004'::TIMESTAMP, '2024-03-01 01:02:03.000000004'::TIMESTAMP_NS, '2024-03-01 01:02:03+02'::TIMESTAMPTZ,
  INTERVAL '1 month -2 days -3 microseconds', 'b'::ENUM('a', 'b'), [1, NULL], [1.5, 2]::DOUBLE[2], {a: ['x'::ENUM('x')], b: NULL::UUID},
  (1, 'unnamed'), MAP {'k': [1::HUGEINT]}, union_value(s := 'u')::UNION(n INT, s VARCHAR), union_value(n := NULL::INT),
  {a: [1, 2.5]}::VARIANT, 'POINT (1 2)'::GEOMETRY`;

/** One row of every type, between rows of NULLs. */
export function everyType(db) {
  const names = db.sql(EVERY_TYPE).columns.map((_, i) => `c${i}`);
  return db.run(`SELECT v.* FROM range(3) t(i) LEFT JOIN (${EVERY_TYPE}) v(${names}) ON i = 1 ORDER BY i`);
}
