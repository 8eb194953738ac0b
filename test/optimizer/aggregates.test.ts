import { useTables } from './harness.js';

const { rule } = useTables();

rule('merging aggregates', [
  ['computes a repeated call once', 'SELECT sum(x), sum(x) / 2 FROM a', 'Aggregate sum(x) {'],
  [
    'tells calls apart by their filters',
    'SELECT sum(x), sum(x) FILTER (ak = 1) FROM a',
    'Aggregate sum(x), sum(x) FILTER',
  ],
]);

rule('sharing groupings', [
  [
    'scans once for several totals',
    'SELECT (SELECT count(*) FROM sales WHERE sold > 9), (SELECT max(amount) FROM sales WHERE sold > 9)',
    'Aggregate',
    { not: /sales\(.*sales\(/ },
  ],
  [
    'tells filters apart',
    'SELECT (SELECT count(*) FROM sales WHERE sold > 9), (SELECT count(*) FROM sales WHERE sold > 8)',
    { not: 'With' },
  ],
  [
    'tells columns apart',
    'SELECT (SELECT count(*) FROM sales WHERE sold > 9), (SELECT count(*) FROM sales WHERE buyer > 9)',
    { not: 'With' },
  ],
  [
    'leaves volatile inputs',
    'SELECT (SELECT count(*) FROM sales WHERE random() < 2), (SELECT count(*) FROM sales WHERE random() < 2)',
    { not: 'With' },
  ],
]);

rule('splitting DISTINCT', [
  [
    'groups by the argument first',
    'SELECT sold, count(DISTINCT amount), avg(buyer), count(*) FROM sales GROUP BY sold',
    'by sold, amount',
    { not: 'DISTINCT' },
  ],
  [
    'counts nothing as zero',
    'SELECT count(DISTINCT amount), count(*), sum(id) FROM sales WHERE buyer % 2 = 5',
    { not: 'DISTINCT' },
  ],
  ['leaves different arguments', 'SELECT count(DISTINCT amount), count(DISTINCT sold) FROM sales', 'DISTINCT amount'],
  ['leaves a median beside it', 'SELECT count(DISTINCT amount), median(sold) FROM sales', 'DISTINCT amount'],
]);

rule('cascading grouping sets', [
  [
    'computes a rollup from its finest groups',
    'SELECT sold, amount, grouping(sold, amount), count(*), min(id) FROM sales GROUP BY ROLLUP (sold, amount)',
    { not: 'grouping sets' },
    { not: /sales\(.*sales\(/ },
  ],
  [
    'averages decimals exactly',
    'SELECT state, body, avg(fee)::DECIMAL(18, 9) FROM notes GROUP BY CUBE (state, body)',
    { not: 'grouping sets' },
  ],
  [
    'gives the grand total of nothing',
    'SELECT sold, count(*) FROM sales WHERE buyer % 2 = 5 GROUP BY ROLLUP (sold)',
    { not: 'grouping sets' },
  ],
  [
    'leaves sets without a finest one',
    'SELECT sold, amount, count(*) FROM sales GROUP BY GROUPING SETS (sold, amount)',
    'grouping sets 2',
  ],
  ['leaves a median', 'SELECT amount, median(sold) FROM sales GROUP BY ROLLUP (amount)', 'grouping sets 2'],
]);

rule('grouping early', [
  [
    'groups by the join key first',
    'SELECT name, sum(amount), count(*), avg(sold) FROM sales JOIN buyers ON buyer = buyer_id GROUP BY name',
    /by name \{ Join.*by buyer \{ sales/,
  ],
  [
    'needs no second grouping by a key',
    'SELECT buyer_id, name, sum(amount) FROM sales JOIN buyers ON buyer = buyer_id GROUP BY ALL',
    'by buyer { sales',
    { not: /Aggregate.*Aggregate/ },
  ],
  [
    'leaves the tests of a CASE for later',
    'SELECT sum(CASE WHEN month = 1 THEN amount ELSE 0 END), count(*) FILTER (month = 2) FROM sales JOIN days ON sold = day_id',
    'by sold { sales',
  ],
  [
    'counts the padded rows of an outer join',
    'SELECT name, count(*), count(id) FROM buyers LEFT JOIN sales ON buyer = buyer_id GROUP BY name',
    'by buyer { sales',
  ],
  [
    'leaves an argument that padding does not make NULL',
    'SELECT name, sum(coalesce(amount, 9)) FROM buyers LEFT JOIN sales ON buyer = buyer_id GROUP BY name',
    { not: 'by buyer {' },
  ],
  [
    'leaves an argument of both sides',
    'SELECT name, sum(amount * region) FROM sales JOIN buyers ON buyer = buyer_id GROUP BY name',
    { not: 'by buyer {' },
  ],
  [
    'does not parse rows that the join drops',
    'SELECT sum(body[6:]::INTEGER) FROM notes JOIN a ON state > s',
    { not: 'by state' },
  ],
  [
    'leaves keys that hardly repeat',
    'SELECT state, sum(amount) FROM sales JOIN notes ON id = note_id GROUP BY state',
    { not: /Aggregate.*Aggregate/ },
  ],
  [
    'drops repeats under a semi join',
    'SELECT count(*) FROM notes WHERE body IN (SELECT name FROM sales JOIN buyers ON buyer = buyer_id)',
    'Aggregate by buyer { sales',
  ],
]);

rule('skipping a grouping', [
  [
    'drops DISTINCT over a key',
    'SELECT count(*) FROM (SELECT DISTINCT id, amount FROM sales)',
    { not: 'Aggregate by' },
  ],
  [
    'follows a key through a join to another',
    'SELECT count(*) FROM (SELECT DISTINCT id, name FROM sales JOIN buyers ON buyer = buyer_id)',
    { not: 'Aggregate by' },
  ],
  [
    'keeps it where a join repeats the key',
    'SELECT count(*) FROM (SELECT DISTINCT id FROM sales JOIN buyers ON amount = region AND buyer_id < 30)',
    'Aggregate by id',
  ],
  [
    'keeps it for padded rows',
    'SELECT count(*) FROM (SELECT DISTINCT note_id FROM sales LEFT JOIN notes ON id = note_id)',
    'Aggregate by note_id',
  ],
]);
