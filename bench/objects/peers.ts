import { dirname, join } from 'node:path';
import type { DuckDBConnection } from '@duckdb/node-api';
import { openDuckDB } from '../support/duckdb.js';
import { peerLoader } from '../support/peers.js';
import { THREADS } from '../support/suite.js';
import { type Contender, QUERIES, type Sale } from './work.js';

/** The peers are installed only when the benchmarks run, so their own types are not at hand. */
// oxlint-disable-next-line no-explicit-any
type Untyped = any;

export const SALES_TABLE =
  'CREATE OR REPLACE TABLE sales (id INTEGER, city VARCHAR, product INTEGER, quantity INTEGER, price DOUBLE)';

export async function appendToDuckDB(connection: DuckDBConnection, sales: readonly Sale[]): Promise<void> {
  await connection.run(SALES_TABLE);
  const appender = await connection.createAppender('sales');
  for (const sale of sales) {
    appender.appendInteger(sale.id);
    appender.appendVarchar(sale.city);
    appender.appendInteger(sale.product);
    appender.appendInteger(sale.quantity);
    appender.appendDouble(sale.price);
    appender.endRow();
  }
  appender.closeSync();
}

export async function duckdbNode(): Promise<Contender> {
  const { connection } = await openDuckDB();
  return async (work, { sales, products }) => {
    await appendToDuckDB(connection, sales);
    await connection.run('CREATE OR REPLACE TABLE products (product INTEGER, name VARCHAR)');
    const names = await connection.createAppender('products');
    for (const { product, name } of products) {
      names.appendInteger(product);
      names.appendVarchar(name);
      names.endRow();
    }
    names.closeSync();
    return (await connection.runAndReadAll(QUERIES[work])).getRowObjects();
  };
}

export async function duckdbWasm(): Promise<Contender> {
  const load = peerLoader();
  const entry = '@duckdb/duckdb-wasm/dist/duckdb-node-blocking.cjs';
  const wasm: Untyped = load(entry);
  const arrow: Untyped = load('apache-arrow');
  const bundle = (kind: string): object => ({ mainModule: join(dirname(load.resolve(entry)), `duckdb-${kind}.wasm`) });
  const database = await wasm.createDuckDB(
    { mvp: bundle('mvp'), eh: bundle('eh') },
    new wasm.VoidLogger(),
    wasm.NODE_RUNTIME,
  );
  await database.instantiate();
  const connection = database.connect();
  return (work, data) => {
    for (const [name, rows] of Object.entries(data)) {
      connection.query(`DROP TABLE IF EXISTS ${name}`);
      connection.insertArrowTable(arrow.tableFromJSON(rows), { name });
    }
    return connection
      .query(QUERIES[work])
      .toArray()
      .map((row: Untyped) => row.toJSON());
  };
}

export function polars(): Contender {
  process.env.POLARS_MAX_THREADS = String(THREADS);
  const pl: Untyped = peerLoader()('nodejs-polars');
  const { col } = pl;
  return (work, data) => {
    const sales = pl.readRecords(data.sales).lazy();
    const plans = {
      filter: () => sales.filter(col('price').gt(90).and(col('quantity').lt(10))).select('id', 'city', 'price'),
      group: () =>
        sales
          .filter(col('quantity').gt(5))
          .groupBy('city')
          .agg(col('price').sum().alias('revenue'), col('id').count().alias('n')),
      join: () => sales.join(pl.readRecords(data.products).lazy(), { on: 'product' }).select('id', 'name', 'price'),
      sort: () => sales.select('id', 'city', 'price').sort([col('price').mul(-1), col('id')]),
      window: () => sales.select(col('id'), col('price').rank('ordinal').over('city').alias('place')),
    };
    return plans[work]().collectSync().toRecords();
  };
}

export async function arquero(): Promise<Contender> {
  const aq: Untyped = await import(`file://${peerLoader().resolve('arquero')}`);
  return (work, data) => {
    const sales = aq.from(data.sales);
    const plans = {
      filter: () => sales.filter('d => d.price > 90 && d.quantity < 10').select('id', 'city', 'price'),
      group: () =>
        sales
          .filter('d => d.quantity > 5')
          .groupby('city')
          .rollup({ revenue: aq.op.sum('price'), n: aq.op.count() }),
      join: () => sales.join(aq.from(data.products), 'product', [['id', 'price'], ['name']]),
      sort: () => sales.select('id', 'city', 'price').orderby(aq.desc('price'), 'id'),
      window: () =>
        sales
          .groupby('city')
          .orderby('price', 'id')
          .derive({ place: aq.op.row_number() })
          .ungroup()
          .unorder()
          .select('id', 'place'),
    };
    return plans[work]().objects();
  };
}

export function alasql(): Contender {
  const run: Untyped = peerLoader()('alasql');
  return (work, { sales }) => run(QUERIES[work].replace('FROM sales', 'FROM ?'), [sales]);
}
