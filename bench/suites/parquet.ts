import { loadingSql, tpcData, tpchScale } from '../support/data.js';
import { race } from '../support/race.js';
import type { Suite } from '../support/suite.js';

/** TPC-H over views of the Parquet files that DuckDB wrote, so that every query decodes what it reads. */
export const parquet: Suite = async (options) => {
  const scale = tpchScale(options.quick);
  const data = await tpcData('tpch', scale);
  const title = `TPC-H SF${scale} from Parquet`;
  return race(
    { title, setUp: loadingSql(data, 'VIEW'), queries: data.queries, meanTarget: 2, worstTarget: 4 },
    options,
  );
};
