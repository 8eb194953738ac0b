// Kinds of work that TPC-H has little of, over its data.
import { loadingSql, tpcData, tpchScale } from '../support/data.js';
import { race, totals } from '../support/race.js';
import type { Suite } from '../support/suite.js';

const QUERIES = {
  'many-groups':
    'SELECT l_orderkey, l_suppkey, sum(l_quantity) AS q FROM lineitem GROUP BY ALL ORDER BY q DESC, 1, 2 LIMIT 10',
  'text-groups': 'SELECT l_comment, count(*) AS n FROM lineitem GROUP BY 1 ORDER BY n DESC, 1 LIMIT 10',
  'count-distinct': 'SELECT l_shipmode, count(DISTINCT l_partkey) FROM lineitem GROUP BY 1',
  distinct: 'SELECT count(*) FROM (SELECT DISTINCT l_partkey, l_suppkey FROM lineitem)',
  median: 'SELECT l_returnflag, median(l_extendedprice), quantile_cont(l_quantity, 0.9) FROM lineitem GROUP BY 1',
  'running-sum':
    'SELECT max(s) FROM (SELECT sum(o_totalprice) OVER (PARTITION BY o_custkey ORDER BY o_orderdate, o_orderkey) AS s FROM orders)',
  'moving-average':
    'SELECT max(a) FROM (SELECT avg(l_extendedprice) OVER (PARTITION BY l_suppkey ORDER BY l_orderkey, l_linenumber ROWS 10 PRECEDING) AS a FROM lineitem)',
  lag: 'SELECT avg(gap) FROM (SELECT o_orderdate - lag(o_orderdate) OVER (PARTITION BY o_custkey ORDER BY o_orderdate) AS gap FROM orders)',
  'sort-numbers': 'SELECT l_orderkey, l_extendedprice FROM lineitem ORDER BY l_extendedprice, l_orderkey',
  'sort-text': 'SELECT o_orderkey, o_comment FROM orders ORDER BY o_comment',
  like: "SELECT count(*) FROM lineitem WHERE l_comment LIKE '%furious%'",
  regexp: "SELECT count(*) FROM orders WHERE regexp_matches(o_comment, 'pend[a-z]+ (dep|req)')",
  'text-functions':
    'SELECT upper(left(o_comment, 2)) AS start, max(length(o_comment)), min(o_clerk) FROM orders GROUP BY 1',
  'self-join':
    'SELECT count(*) FROM lineitem a JOIN lineitem b ON a.l_orderkey = b.l_orderkey AND a.l_linenumber < b.l_linenumber WHERE a.l_shipmode = b.l_shipmode',
  'text-join': 'SELECT count(*) FROM orders a JOIN orders b ON a.o_comment = b.o_comment',
  months: "SELECT date_trunc('month', l_shipdate) AS month, sum(l_extendedprice) FROM lineitem GROUP BY 1",
  rollup: 'SELECT l_returnflag, l_shipmode, year(l_shipdate), avg(l_quantity) FROM lineitem GROUP BY ROLLUP (1, 2, 3)',
  'string-agg':
    "SELECT max(length(s)) FROM (SELECT string_agg(o_orderpriority, ',') AS s FROM orders GROUP BY o_custkey)",
};

export const mixed: Suite = async (options) => {
  const scale = tpchScale(options.quick);
  const data = await tpcData('tpch', scale);
  return race(
    { title: `Other queries on TPC-H SF${scale}`, setUp: loadingSql(data), queries: QUERIES, digest: totals },
    options,
  );
};
