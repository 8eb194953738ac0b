import { loadingSql, tpcData, tpchScale } from '../support/data.js';
import { race } from '../support/race.js';
import type { Suite } from '../support/suite.js';

export const tpch: Suite = async (options) => {
  const scale = tpchScale(options.quick);
  const data = await tpcData('tpch', scale);
  return race(
    { title: `TPC-H SF${scale}`, setUp: loadingSql(data), queries: data.queries, meanTarget: 1, worstTarget: 3 },
    options,
  );
};

export const tpcds: Suite = async (options) => {
  const scale = options.quick ? 0.01 : 1;
  const data = await tpcData('tpcds', scale);
  return race(
    { title: `TPC-DS SF${scale}`, setUp: loadingSql(data), queries: data.queries, meanTarget: 1.5, worstTarget: 10 },
    options,
  );
};
