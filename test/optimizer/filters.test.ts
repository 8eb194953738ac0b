import { useTables } from './harness.js';

const { rule } = useTables();

rule('pushing filters', [
  [
    'crosses a grouping by its keys only',
    'FROM (SELECT ak, sum(x) AS t FROM a GROUP BY ak) WHERE ak = 2 AND t > 2',
    /Filter sum > 2 \{ Aggregate.* Filter ak = 2/,
  ],
  [
    'stays above a grouping set that lacks the key',
    'FROM (SELECT ak, sum(x) FROM a GROUP BY ROLLUP (ak)) WHERE ak IS NULL',
    'Filter ak IS NULL { Aggregate',
  ],
  [
    'crosses a window by its partition only',
    'FROM (SELECT *, sum(x) OVER (PARTITION BY ak) FROM a) WHERE ak = 2 AND x > 5',
    /Filter x > 5 \{ Window.* Filter ak = 2/,
  ],
  [
    'enters each side of a union',
    'FROM (SELECT ak AS k FROM a UNION ALL SELECT bk FROM b) WHERE k = 2',
    'Filter ak = 2',
    'Filter bk = 2',
  ],
  ['stays above a limit', 'FROM (FROM a ORDER BY x LIMIT 2) WHERE ak = 2', /Filter ak = 2 .*Top 2/],
  [
    'does not parse rows that an inner query drops',
    'FROM (SELECT body[6:]::INTEGER AS n FROM notes JOIN b ON note_id = bk) WHERE n = 7',
    { not: /Filter CAST/ },
  ],
]);

rule('splitting at a join', [
  ['filters the optional side by ON', 'FROM a LEFT JOIN b ON ak = bk AND y > 1', 'Filter y > 1 { b('],
  [
    'does not filter the kept side by ON',
    'FROM a LEFT JOIN b ON ak = bk AND x > 10',
    'Join left on ak = bk AND x > 10',
  ],
  [
    'does not filter the optional side by WHERE',
    'FROM a LEFT JOIN b ON ak = bk WHERE y IS NULL',
    'Filter y IS NULL { Join left',
  ],
]);

rule('transitive conditions', [
  ['bounds an equal column', 'FROM a JOIN b ON ak = bk WHERE ak < 2', 'Filter bk < 2'],
  ['does not repeat a function', 'FROM a JOIN b ON ak = bk WHERE abs(ak) < 2', { not: 'abs(bk)' }],
  ['does not cross a full join', 'FROM a FULL JOIN b ON ak = bk AND ak < 2', { not: 'bk < 2' }],
]);

rule('conditions implied by a disjunction', [
  [
    'filters both tables',
    'FROM a, b WHERE (x = 10 AND y = 1) OR (x = 20 AND y = 2)',
    'Filter x IN (10, 20)',
    'Filter y IN (1, 2)',
  ],
  [
    'spares a table that one branch says nothing of',
    'FROM a, b WHERE (x = 10 AND y = 1) OR x = 20',
    { not: 'Filter y' },
  ],
]);

rule('outer joins to inner joins', [
  ['sees a condition that rejects NULL', 'FROM a LEFT JOIN b ON ak = bk WHERE y > 1', 'Join inner'],
  ['narrows a full join', 'FROM a FULL JOIN b ON ak = bk WHERE x > 1', 'Join left'],
  [
    'sees through a stand-in that fails the test',
    'FROM a LEFT JOIN b ON ak = bk WHERE coalesce(y, 0) > 1',
    'Join inner',
  ],
  ['keeps the join if the stand-in passes', 'FROM a LEFT JOIN b ON ak = bk WHERE coalesce(y, 5) > 1', 'Join left'],
  ['uses the condition of a join above', 'FROM a LEFT JOIN b ON ak = bk JOIN c ON y = ck', { not: 'Join left' }],
]);

rule('left joins to anti joins', [
  ['recognises a test of the key', 'SELECT a.* FROM a LEFT JOIN b ON ak = bk WHERE bk IS NULL', 'Join anti'],
  [
    'leaves a test of a column that may be NULL',
    'SELECT a.* FROM a LEFT JOIN b ON ak + 2 = bk WHERE y IS NULL',
    'Join left',
  ],
]);

rule('filters on a shared CTE', [
  [
    'keeps out what no reader wants',
    'WITH g AS (SELECT ak, sum(x) t FROM a GROUP BY ak) FROM g p, g q WHERE p.ak = 1 AND q.ak = 2',
    /Filter ak IN \(\d, \d\) \{ a\(/,
  ],
  [
    'keeps all if one reader has no filter',
    'WITH g AS (SELECT ak, sum(x) t FROM a GROUP BY ak) FROM g p, g q WHERE p.ak = 1',
    'by ak { a(',
  ],
]);

rule('removing empty inputs', [
  ['drops a join with nothing', 'FROM a JOIN (FROM b WHERE FALSE) ON ak = bk', { not: 'Join' }],
  ['drops a side of a union', 'SELECT ak FROM a UNION ALL SELECT bk FROM b WHERE FALSE', { not: 'Union' }],
  ['keeps a total of nothing', 'SELECT count(*) FROM a WHERE FALSE', 'Aggregate count_star() { Empty'],
  ['keeps the rows of a left join', 'FROM a LEFT JOIN (FROM b WHERE FALSE) ON ak = bk', 'a(ak, x, s)'],
]);
