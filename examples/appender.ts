// Loads rows quickly, then reads a summary without blocking the event loop. Run with: npx tsx examples/appender.ts
import { connect } from 'smew';

using db = connect();
db.run('CREATE TABLE readings (sensor VARCHAR, taken TIMESTAMP, celsius DOUBLE)');

{
  using appender = db.appender('readings');
  for (let minute = 0; minute < 14_400; minute++) {
    const taken = new Date(Date.UTC(2024, 0, 1, 0, minute));
    appender.appendRow({ sensor: minute % 2 ? 'roof' : 'cellar', taken, celsius: minute % 2 ? minute % 30 : 11 });
  }
}

const summary = db.sql`SELECT sensor, count(*) AS n, max(celsius) AS peak FROM readings GROUP BY ALL ORDER BY ALL`;
const result = await summary.executeAsync({ signal: AbortSignal.timeout(60_000) });
console.log(JSON.stringify(result.toObjects()));
