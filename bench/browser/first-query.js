export const QUERY = 'SELECT (i % 3)::INTEGER AS k, count(*)::INTEGER AS n FROM range(1000) t(i) GROUP BY k ORDER BY k';

/** Leaves the answer, and the time since navigation began, for the benchmark to find. */
export function report(rows) {
  window.outcome = { milliseconds: performance.now(), answer: rows.map(({ k, n }) => `${k}:${n}`).join() };
}
