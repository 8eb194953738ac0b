// Compares random queries with DuckDB, after a build: npx tsx test/fuzz/run.ts [queries] [first seed]
import { openComparison, QUERIES_PER_SEED } from './compare.js';

const [queries = 1000, firstSeed = 0] = process.argv.slice(2).map(Number);
const comparison = await openComparison();
let faults = 0;
for (let seed = firstSeed; seed < firstSeed + queries / QUERIES_PER_SEED; seed++) {
  for await (const { setup, query, expected, actual } of comparison.disagreements(seed)) {
    faults++;
    console.log([`-- seed ${seed}`, ...setup.map((statement) => `${statement};`), `${query};`].join('\n'));
    console.log(`-- DuckDB: ${expected}\n-- Smew:   ${actual}\n`);
  }
}
const { compared, skipped } = comparison.counts;
console.log(`${compared} compared, ${faults} disagreed, ${skipped} skipped for want of a firm answer`);
comparison.close();
process.exitCode = faults > 0 ? 1 : 0;
