import { expect, test } from 'vitest';
import { type Disagreement, openComparison, QUERIES_PER_SEED } from './compare.js';

const SEEDS = 5;

test('random queries over random tables agree with DuckDB', async () => {
  const comparison = await openComparison();
  const found: Disagreement[] = [];
  for (let seed = 0; seed < SEEDS; seed++) {
    for await (const disagreement of comparison.disagreements(seed)) found.push(disagreement);
  }
  comparison.close();
  expect(found).toEqual([]);
  expect(comparison.counts.compared).toBeGreaterThan(0.8 * SEEDS * QUERIES_PER_SEED);
});
