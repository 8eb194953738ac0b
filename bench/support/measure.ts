export interface Timing<Result> {
  /** Milliseconds for the first run. */
  readonly cold: number;
  /** The median of the later runs. */
  readonly warm: number;
  readonly result: Result;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export async function elapsed(run: () => unknown): Promise<number> {
  const start = performance.now();
  await run();
  return performance.now() - start;
}

/** Runs something once cold and then `runs` more times. */
export async function time<Result>(run: () => Result | Promise<Result>, runs: number): Promise<Timing<Result>> {
  const times: number[] = [];
  let result: Result | undefined;
  for (let i = 0; i <= runs; i++) times.push(await elapsed(async () => (result = await run())));
  return { cold: times[0], warm: median(runs > 0 ? times.slice(1) : times), result: result as Result };
}

/** The median time of each contender. They take turns, so that a change in the machine's speed falls on all alike. */
export async function timeInTurns<Name extends string>(
  contenders: Readonly<Record<Name, () => unknown>>,
  runs: number,
): Promise<Record<Name, number>> {
  const entries = Object.entries<() => unknown>(contenders).map(([name, run]) => ({
    name,
    run,
    times: [] as number[],
  }));
  for (let i = 0; i < runs; i++) for (const { run, times } of entries) times.push(await elapsed(run));
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)])) as Record<Name, number>;
}

/** Prints rows under their keys, with numbers to three figures. */
export function printTable(
  title: string,
  rows: readonly Readonly<Record<string, string | number | undefined>>[],
): void {
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const text = (cell: string | number | undefined): string =>
    typeof cell !== 'number' ? (cell ?? '') : cell >= 100 ? cell.toFixed(0) : cell.toPrecision(3);
  const lines = [names, ...rows.map((row) => names.map((name) => text(row[name])))];
  const widths = names.map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  console.log(`\n${title}`);
  for (const line of lines)
    console.log(
      line.map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]))).join('  '),
    );
}
