import { useTables } from './harness.js';

const { rule } = useTables();

rule('inlining CTEs', [
  ['inlines one that is read once', 'WITH g AS (SELECT ak, sum(x) FROM a GROUP BY ak) FROM g', { not: 'With' }],
  ['repeats a filter of a table', 'WITH f AS (FROM a WHERE x > 10) FROM f p JOIN f q USING (ak)', { not: 'With' }],
  [
    'repeats a join that multiplies its rows',
    'WITH j AS (SELECT p.id FROM sales p JOIN sales q USING (buyer)) SELECT (SELECT count(*) FROM j WHERE id = 1), (SELECT count(*) FROM j WHERE id = 2)',
    { not: 'With j' },
  ],
  [
    'stores a join that does not',
    'WITH j AS (SELECT id FROM sales JOIN days ON sold = day_id) SELECT count(*) FROM j p JOIN j q USING (id)',
    'With j',
  ],
  [
    'stores a volatile one',
    'WITH r AS (SELECT random() AS v FROM a) SELECT count(*) FROM r p JOIN r q USING (v)',
    'With r',
  ],
  [
    'stores one that a recursion reads',
    'WITH RECURSIVE g AS (SELECT max(ak) AS m FROM a), r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r, g WHERE n < m) FROM r',
    'With g',
  ],
  ['obeys MATERIALIZED', 'WITH f AS MATERIALIZED (FROM a) FROM f', 'With f'],
]);

rule('pruning columns', [
  ['reads only what is used', 'SELECT ak FROM (SELECT ak, upper(s) FROM a)', 'a(ak)'],
  ["keeps a group's unused keys", 'SELECT ak FROM (SELECT DISTINCT ak, x FROM a)', 'a(ak, x)'],
  [
    'drops an unused left join on a key',
    'SELECT sum(amount) FROM sales LEFT JOIN buyers ON buyer = buyer_id',
    { not: 'Join' },
  ],
  ['keeps one that repeats rows', 'SELECT x FROM a LEFT JOIN b ON ak = bk', 'Join left'],
  [
    'copes with a column that is used only under its second declaration',
    'SELECT x = ANY (SELECT max(y) FROM b WHERE ak <> 1 GROUP BY CUBE (bk) HAVING sum(y) > 0) FROM a',
    'Join mark',
  ],
]);

rule('merging projections', [
  ['makes one of two', 'SELECT n * 2 FROM (SELECT x + 1 AS n FROM a)', 'Project (x + 1) * 2 { a(x) }'],
  ['does not repeat a computation', 'SELECT n * n FROM (SELECT x + 1 AS n FROM a)', 'Project n * n { Project x + 1'],
  ['does not move one into TRY', 'SELECT TRY(n + 1) FROM (SELECT x + 1 AS n FROM a)', 'TRY(n + 1)'],
]);

rule('removing renames', [
  [
    'lets joins on both sides be ordered together',
    'FROM (SELECT ak AS k, y FROM a JOIN b ON ak = bk) JOIN c ON k = ck',
    { not: /Join.*Project/ },
  ],
  [
    'keeps those that a union takes by position',
    'SELECT y, ak FROM a JOIN b ON ak = bk UNION ALL FROM b',
    'Union all { Project y, ak',
  ],
]);

rule('pushing limits', [
  ['makes a top-N', 'SELECT x FROM a ORDER BY x LIMIT 2 OFFSET 1', 'Top 3 by x'],
  [
    'limits each side of a union',
    'SELECT count(*) FROM (SELECT ak FROM a UNION ALL SELECT bk FROM b LIMIT 2)',
    /Union all.*Limit 2.*Limit 2/,
  ],
  ['stays above an inner join', 'SELECT count(*) FROM (FROM a JOIN b ON ak = bk LIMIT 4)', { not: /Join.*Limit/ }],
]);

rule('deferring projections', [
  ['computes after the top-N', 'SELECT md5(s), x FROM a ORDER BY x LIMIT 2', /md5.*Top 2/],
  ['computes a sort key before it', 'SELECT md5(s) AS m FROM a ORDER BY m LIMIT 2', /Top 2.*md5/],
]);

rule('picking the top rows before a join', [
  [
    'runs a subquery for those rows alone',
    'SELECT x, (SELECT max(y) FROM b WHERE bk = ak) FROM a ORDER BY x LIMIT 2',
    /Join left.* \{ Top 2 by x/,
  ],
  ['does not if the join may drop rows', 'FROM a JOIN b ON ak = bk ORDER BY x DESC LIMIT 2', { not: /Join.*Top/ }],
  [
    'does not if a key is of the other side',
    'FROM a LEFT JOIN b ON ak = bk ORDER BY y, x LIMIT 2',
    { not: /Join.*Top/ },
  ],
]);
