import { useTables } from './harness.js';

const { rule } = useTables();

rule('folding constants', [
  ['computes a constant', 'FROM a WHERE x > 2 * 5', 'x > 10'],
  [
    'leaves one that fails in a branch never taken',
    "SELECT CASE WHEN x < 0 THEN 'q'::INTEGER END FROM a",
    "CAST('q' AS INTEGER)",
  ],
  ['leaves a volatile call', 'FROM a WHERE random() < 2', 'random()'],
]);

rule('propagating NULL', [
  ['replaces an operation on NULL', 'SELECT x + NULL::INTEGER FROM a', 'Project NULL'],
  [
    'leaves a comparison that sees NULL',
    'FROM a WHERE x IS DISTINCT FROM NULL::INTEGER',
    /x IS (DISTINCT FROM|NOT) NULL/,
  ],
]);

rule('simplifying logic', [
  ['pushes NOT inwards', 'FROM a WHERE NOT (x < 20 OR s IS NULL)', 'x >= 20', 's IS NOT NULL'],
  ['puts the constant on the right', 'FROM a WHERE 15 < x AND TRUE', 'Filter x > 15 {'],
  ['keeps a NULL operand', 'SELECT x > 15 AND NULL FROM a', 'AND NULL'],
]);

rule('simplifying branches', [
  [
    'drops those never taken',
    'SELECT CASE WHEN 1 = 2 THEN ak WHEN TRUE THEN x END, coalesce(NULL, x, 0, ak) FROM a',
    'Project x, COALESCE(x, 0)',
  ],
  [
    'keeps those before a certain one',
    'SELECT CASE WHEN x > 15 THEN ak WHEN TRUE THEN x END FROM a',
    'CASE WHEN x > 15 THEN ak ELSE x END',
  ],
]);

rule('moving a cast to the constant', [
  ['rounds a bound', 'FROM a WHERE x < 20.5', /x < 21|x <= 20/],
  ['compares a date as a date', "FROM c WHERE day <= TIMESTAMP '2020-01-01 12:00:00'", "day <= '2020-01-01'"],
  ['leaves a cast that merges values', 'FROM c WHERE big = 9007199254740992::DOUBLE', 'CAST(big AS DOUBLE)'],
]);

rule('factoring a disjunction', [
  [
    'finds a join key in every branch',
    'FROM a, b WHERE (ak = bk AND x = 10) OR (ak = bk AND y = 3)',
    'on ak = bk AND (x = 10 OR y = 3)',
  ],
  [
    'leaves one that a branch lacks',
    'FROM a, b WHERE (ak = bk AND x = 10) OR y = 3',
    'on (ak = bk AND x = 10) OR y = 3',
  ],
]);

rule('merging equalities', [
  ['makes a list', 'FROM a WHERE x = 10 OR x IN (20, 40)', 'x IN (10, 20, 40)'],
  ['leaves different columns', 'FROM a WHERE x = 10 OR ak = 2', 'x = 10 OR ak = 2'],
]);

rule('ordering conjuncts', [
  ['puts a cheap test first', "FROM a WHERE regexp_matches(s, 'x+') AND ak = 2", 'ak = 2 AND regexp_matches'],
  [
    'keeps a guard ahead of what can fail',
    "FROM a WHERE regexp_matches(s, '^[0-9]+$') AND s::INTEGER = 7",
    /regexp_matches.* AND CAST/,
  ],
]);

rule('sharing subexpressions', [
  [
    'computes a repeated call once',
    "SELECT upper(s) || 'a', length(upper(s)) FROM a",
    'length(upper)',
    { not: /upper\(s\).*upper\(s\)/ },
  ],
  [
    'leaves calls that are only in branches',
    'SELECT if(ak = 1, s::INTEGER, 0), if(x = 10, s::INTEGER, 1) FROM a',
    /CAST\(s AS INTEGER\).*CAST\(s AS INTEGER\)/,
  ],
  ['leaves volatile calls', 'SELECT random() < 2, random() < 3 FROM a', /random\(\).*random\(\)/],
]);
