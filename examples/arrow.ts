// Arrow in and out, with no import step. Run with: npx tsx examples/arrow.ts
import { tableFromArrays, tableToIPC } from 'apache-arrow';
import { connect } from 'smew';

using db = connect();

const trips = tableFromArrays({ line: ['red', 'blue', 'red'], km: Float64Array.of(3.5, 12, 4) });
const totals = db.sql`SELECT line, sum(km) AS km FROM ${trips} GROUP BY line ORDER BY line`.toArrow();

// The bytes can go to pyarrow, to Polars, or back here.
const bytes = tableToIPC(totals);
console.log(JSON.stringify(db.from(bytes).toColumns()));
