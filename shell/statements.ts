import { isatty } from 'node:tty';
import { locateError } from '../engine/errors/locate.js';
import { exportText } from '../engine/host/rows-out.js';
import type { Outcome } from '../engine/session/request.js';
import type * as ast from '../engine/sql/ast/index.js';
import { type ParseOptions, parseStatements } from '../engine/sql/parse.js';
import type { Chunk } from '../engine/vector/vector.js';
import type { Client } from './client.js';
import { MODES } from './output/modes.js';
import { ProgressBar } from './output/progress-bar.js';
import { showRows } from './show.js';

/** A result that is written as it is made is kept for `_` only up to this many values. */
const MOST_KEPT_VALUES = 5_000_000;

/** Runs statements in turn, up to the first that fails, and shows their results. */
export async function runSql(client: Client, sql: string): Promise<void> {
  const { activity, output, settings } = client;
  const { session } = client.database;
  for (const { statement } of parse(sql, session.parseOptions)) {
    const [start, usage] = [performance.now(), process.cpuUsage()];
    if (session.wantsProgressBar && isatty(1) && output.canRedraw) activity.bar = new ProgressBar(output);
    try {
      // A stream's failure would not abort the transaction, as that of any other statement does.
      const streams = MODES[settings.mode].streams && !session.inTransaction;
      await (statement.kind === 'query' && streams
        ? streamQuery(client, statement.query, sql)
        : runStatement(client, statement, sql));
    } finally {
      activity.hideBar();
    }
    if (!settings.timer) continue;
    const { user, system } = process.cpuUsage(usage);
    const real = (performance.now() - start) / 1e3;
    output.tell(
      `Run Time (s): real ${real.toFixed(3)} user ${(user / 1e6).toFixed(6)} sys ${(system / 1e6).toFixed(6)}`,
    );
  }
}

function parse(sql: string, options: ParseOptions): ast.ParsedStatement[] {
  try {
    return parseStatements(sql, options);
  } catch (error) {
    throw locateError(error, sql);
  }
}

async function runStatement(client: Client, statement: ast.Statement, sql: string): Promise<void> {
  const { activity, database, output, settings } = client;
  const outcome = await activity.finish(database.session.run(statement, activity.optionsFor(sql)));
  activity.hideBar();
  if (statement.kind === 'explain' && settings.mode === 'duckbox') {
    for (const [, plan] of exportText(outcome, undefined)) await output.print(plan ?? '');
  } else if (hasRows(statement, outcome)) {
    database.last = outcome;
    await showRows(client, outcome.columns, outcome.chunks);
  }
  for (const warning of outcome.warnings) output.warn(warning);
  if (settings.changes && outcome.rowsChanged !== undefined) output.tell(`changes: ${outcome.rowsChanged}`);
}

/** Other statements answer with a lone `Count` or `Success`, which is not shown. */
function hasRows(statement: ast.Statement, { columns, chunks, rowsChanged }: Outcome): boolean {
  if (statement.kind === 'query' || ('returning' in statement && statement.returning)) return true;
  const isStatus = columns.length === 1 && (columns[0].name === 'Count' || columns[0].name === 'Success');
  return !isStatus || (chunks.length > 0 && rowsChanged === undefined);
}

async function streamQuery(client: Client, query: ast.Query, sql: string): Promise<void> {
  const { activity, database, output } = client;
  const stream = database.session.stream(query, activity.optionsFor(sql));
  const { columns } = stream;
  function* keeping(): Generator<Chunk | undefined> {
    const chunks: Chunk[] = [];
    let values = 0;
    for (const chunk of stream.chunks) {
      values += (chunk?.count ?? 0) * columns.length;
      if (values > MOST_KEPT_VALUES) chunks.length = 0;
      else if (chunk) chunks.push(chunk);
      if (chunk) database.last = 'it was not read to its end';
      yield chunk;
    }
    database.last = values > MOST_KEPT_VALUES ? 'it was too large to keep in this output mode' : { columns, chunks };
  }
  try {
    await showRows(client, columns, keeping());
  } finally {
    stream.chunks.return();
  }
  for (const warning of stream.warnings) output.warn(warning);
}
