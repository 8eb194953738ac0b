import { connect, SmewError } from 'smew';
import { openOracle } from '../support/oracle.js';
import { shrink } from './fragment.js';
import { randomQuery } from './queries.js';
import { Random } from './random.js';
import { randomTables } from './tables.js';

export const QUERIES_PER_SEED = 100;

export interface Disagreement {
  readonly seed: number;
  /** The statements that make the tables which the query reads. */
  readonly setup: readonly string[];
  /** Shrunk as far as it still disagrees. */
  readonly query: string;
  readonly expected: string;
  readonly actual: string;
}

type Rows = readonly (readonly (string | null)[])[];

/** Whether these are raised depends on which rows an expression happens to see, which SQL leaves open. */
const DATA_ERRORS = new Set(['OutOfRange', 'Conversion']);

/** The percentage of seeds that have each switch on. Tiny batches make even small tables go through generated loops. */
const SETTINGS = { debug_tiny_batches: 10, debug_eager_optimizer: 50, debug_disable_optimizer: 5 };

/** Runs random queries through Smew and DuckDB. */
export async function openComparison() {
  const oracle = await openOracle();
  // On tables this small, DuckDB is quicker without its optimizer.
  await oracle.run('SET threads = 1; PRAGMA disable_optimizer');
  const db = connect(':memory:', { threads: 1 });
  const counts = { compared: 0, skipped: 0 };

  async function expectedAnswer(query: string): Promise<string | undefined> {
    try {
      // One statement gives both the types and the text.
      const reader = await oracle.connection.runAndReadAll(`SELECT *, COLUMNS(*)::VARCHAR FROM (${query})`);
      const width = reader.columnCount / 2;
      const types = reader.columnTypes().slice(0, width).map(String);
      return describe(types, reader.getRows().map((row) => row.slice(width)) as Rows);
    } catch {
      return undefined;
    }
  }

  function actualAnswer(query: string, hasExtremes: boolean): string | undefined {
    try {
      const result = db.run(query);
      const types = result.columns.map(({ type }) => String(type));
      return describe(types, result.toTextRows());
    } catch (error) {
      if (hasExtremes && error instanceof SmewError && DATA_ERRORS.has(error.kind)) return undefined;
      return String(error);
    }
  }

  /** `undefined` when there is no answer to hold Smew to: DuckDB fails, or answers otherwise with its optimizer. */
  async function answers(query: string, hasExtremes: boolean) {
    const expected = await expectedAnswer(query);
    const actual = expected && actualAnswer(query, hasExtremes);
    if (!expected || !actual) return undefined;
    if (expected === actual) return { expected, actual };
    await oracle.run('PRAGMA enable_optimizer');
    const optimized = await expectedAnswer(query);
    await oracle.run('PRAGMA disable_optimizer');
    return optimized === expected ? { expected, actual } : undefined;
  }

  async function* disagreements(seed: number): AsyncGenerator<Disagreement> {
    const random = new Random(seed);
    const { tables, statements, hasExtremes } = randomTables(random);
    for (const [setting, chance] of Object.entries(SETTINGS))
      statements.push(`SET ${setting} = ${random.percent(chance)}`);
    for (const statement of statements) {
      if (!statement.startsWith('SET')) await oracle.run(statement);
      db.run(statement);
    }
    for (let i = 0; i < QUERIES_PER_SEED; i++) {
      const full = randomQuery(random, tables);
      let last = await answers(String(full), hasExtremes);
      counts[last ? 'compared' : 'skipped']++;
      if (!last || last.expected === last.actual) continue;
      const raised = last.actual.includes('Error');
      const smallest = await shrink(full, async (text) => {
        const outcome = await answers(text, hasExtremes);
        if (!outcome || outcome.expected === outcome.actual || outcome.actual.includes('Error') !== raised)
          return false;
        last = outcome;
        return true;
      });
      const query = String(smallest);
      const setup = statements.filter(
        (statement) =>
          /^SET .* true$/.test(statement) ||
          new RegExp(` ${/(?:TABLE|INTO) (\w)/.exec(statement)?.[1]}[ )]`).test(query),
      );
      yield { seed, setup, query, ...last };
    }
  }

  function close() {
    db.close();
    oracle.close();
  }

  return { counts, disagreements, close };
}

/** An answer as text that is the same for any order of rows, and for floats that agree to ten digits. */
function describe(types: readonly string[], rows: Rows): string {
  const cell = (text: string | null, column: number): string => {
    if (text === null || types[column] !== 'DOUBLE') return JSON.stringify(text);
    const value = Number(text);
    return Number.isNaN(value) ? text.replace('-nan', 'nan') : String(Number(value.toPrecision(10)));
  };
  // DuckDB forgets the type of a call on a constant NULL, and then reports INTEGER.
  const firmTypes = types.map((type, column) => (rows.every((row) => row[column] === null) ? 'any' : type));
  return [firmTypes.join(', ').replaceAll('"', ''), ...rows.map((row) => row.map(cell).join(' ')).sort()].join(' | ');
}
