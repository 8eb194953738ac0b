// A table's rows out as objects, and objects into a table through an appender.
import { connect } from 'smew';
import { appendToDuckDB, SALES_TABLE } from '../objects/peers.js';
import { checksum, makeData } from '../objects/work.js';
import { openDuckDB } from '../support/duckdb.js';
import { printTable, time, type Timing } from '../support/measure.js';
import { type Suite, THREADS } from '../support/suite.js';

export const transfer: Suite = async ({ quick }) => {
  const { sales } = makeData(quick ? 50_000 : 1_000_000);
  // A full collection falls in some runs and not in others, so a steady median takes many.
  const runs = quick ? 1 : 9;
  const smew = connect({ threads: THREADS });
  const duckdb = await openDuckDB();

  const appendValues = (): void => {
    smew.run(SALES_TABLE);
    const appender = smew.appender('sales');
    for (const { id, city, product, quantity, price } of sales)
      appender.append(id).append(city).append(product).append(quantity).append(price).endRow();
    appender.close();
  };
  const appendRows = (): void => {
    smew.run(SALES_TABLE);
    smew.appender('sales').appendRows(sales).close();
  };
  const expected = checksum(sales, true);
  const readBack = async (engine: string, read: () => object[] | Promise<object[]>): Promise<Timing<unknown>> => {
    if (checksum(await read(), true) !== expected) throw new Error(`${engine} did not give back the appended rows`);
    return time(async () => (await read()).length, runs);
  };

  const byValue = await time(appendValues, runs);
  const ourRead = await readBack('Smew', () => smew.table('sales').toObjects());
  const byRow = await time(appendRows, runs);
  if (checksum(smew.table('sales').toObjects(), true) !== expected) throw new Error('appendRows changed the rows');
  const theirAppend = await time(() => appendToDuckDB(duckdb.connection, sales), runs);
  const theirRead = await readBack('DuckDB', async () =>
    (await duckdb.connection.runAndReadAll('FROM sales')).getRowObjects(),
  );
  smew.close();
  duckdb.close();

  const works = [
    { name: 'Rows out as objects', ours: ourRead, theirs: theirRead, target: 0.2 },
    { name: 'Rows appended value by value', ours: byValue, theirs: theirAppend, target: 0.5 },
    { name: 'Rows appended as objects', ours: byRow, theirs: theirAppend, target: 0.5 },
  ];
  printTable(
    `${sales.length} rows of five columns, milliseconds`,
    works.map(({ name, ours, theirs }) => ({ work: name, Smew: ours.warm, DuckDB: theirs.warm })),
  );
  return works.map(({ name, ours, theirs, target }) => ({
    name,
    peer: "DuckDB's Node client",
    ratio: ours.warm / theirs.warm,
    target,
  }));
};
