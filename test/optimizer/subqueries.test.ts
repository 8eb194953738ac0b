import { useTables } from './harness.js';

const { rule } = useTables();

rule('subqueries as joins', [
  ['makes IN a semi join', 'FROM a WHERE ak IN (SELECT bk FROM b)', 'Join semi'],
  [
    'makes NOT EXISTS an anti join',
    'FROM a WHERE NOT EXISTS (FROM b WHERE bk = ak AND y <> ak)',
    'Join anti on bk = ak AND y <> ak',
  ],
  ['keeps a mark for IN under OR', 'FROM a WHERE x = 40 OR ak IN (SELECT bk FROM b)', 'Join mark'],
  [
    'checks that a scalar subquery has one row',
    'SELECT (SELECT y FROM b WHERE bk = ak AND y <> 3) FROM a',
    'Join single',
  ],
  ['needs no check on a key', 'SELECT (SELECT name FROM buyers WHERE buyer_id = ak) FROM a', { not: 'Join single' }],
]);

rule('decorrelating', [
  [
    'groups by an equated column, with no domain',
    'SELECT (SELECT count(*) FROM b WHERE bk = ak) FROM a',
    'count_star() by bk',
    { not: /a\(.*a\(/ },
  ],
  [
    'joins with the domain for an inequality',
    'SELECT (SELECT count(*) FROM b WHERE bk < ak) FROM a',
    'Aggregate by ak',
  ],
  [
    'joins with the domain where other rows could fail',
    'SELECT (SELECT max(body[6:]::INTEGER) FROM notes WHERE note_id = ck) FROM c',
    'Aggregate by ck',
  ],
  [
    'makes a limit a window',
    'SELECT (SELECT y FROM b WHERE bk = ak ORDER BY y LIMIT 1) FROM a',
    'Window row_number() partition by bk',
  ],
  ['applies a lateral unnest to each row', 'FROM a, LATERAL (SELECT unnest([ak, x]))', { not: 'Join' }],
]);

rule('simplifying marks', [
  [
    'makes NOT IN an anti join where nothing is NULL',
    'SELECT count(*) FROM buyers WHERE buyer_id NOT IN (SELECT buyer FROM sales)',
    /Join (right )?anti/,
  ],
  [
    'trusts a filter to remove NULLs',
    'SELECT count(*) FROM buyers WHERE region NOT IN (SELECT amount FROM sales WHERE amount > 3)',
    /Join (right )?anti/,
  ],
  [
    'keeps the test for a NULL among the values',
    'SELECT count(*) FROM buyers WHERE region NOT IN (SELECT amount FROM sales)',
    'testing',
  ],
  [
    'keeps the test for a NULL operand',
    'SELECT count(*) FROM sales WHERE amount NOT IN (SELECT day_id FROM days WHERE day_id > 3)',
    'testing',
  ],
  [
    'keeps the test for a padded column',
    'SELECT count(*) FROM sales WHERE id NOT IN (SELECT day_id FROM buyers LEFT JOIN days ON buyer_id = day_id)',
    'testing',
  ],
]);
