import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import type { CompletionContext } from '../engine/completion/index.js';
import { SmewError } from '../engine/errors/error.js';
import { formatOfPath } from '../engine/formats/index.js';
import { withDistinctNames } from '../engine/host/names.js';
import { AS_TABLE, type TableProvider } from '../engine/host/reading.js';
import { type ChunkedRows, exportText } from '../engine/host/rows-out.js';
import { files } from '../engine/platform/files.js';
import { defaultDatabaseName } from '../engine/session/instance.js';
import { complete, type Outcome } from '../engine/session/request.js';
import { Session } from '../engine/session/session.js';
import { parseStatements } from '../engine/sql/parse.js';
import { quoteName, quoteString } from '../engine/sql/printer/quote.js';
import { chunkSource } from '../engine/vector/source.js';
import { usageError } from './command-error.js';

export function expandHome(path: string): string {
  return path.replace(/^~(?=$|[/\\])/, homedir);
}

/** The client's session, and its last result, which SQL reads as `_`. */
export class Database {
  /** Or why there is none. */
  last: ChunkedRows | string = 'no query has given one yet';

  private constructor(
    readonly session: Session,
    readonly path: string,
  ) {
    session.addReplacementScan((name) => (name === '_' ? asTable(this.lastResult()) : undefined));
    this.#run('SET enable_progress_bar = true');
  }

  /** A data file opens a database in memory with two views of it: `file`, and one named after it. */
  static open(path: string, readOnly = false): Database {
    if (!formatOfPath(path)) return new Database(Session.open(path, { readOnly }), path);
    if (!/[*?[]|:\/\//.test(path) && !existsSync(path)) throw new SmewError('IO', `There is no file named "${path}"`);
    const database = new Database(Session.open(), path);
    for (const name of ['file', defaultDatabaseName(path)]) {
      database.#run(`CREATE VIEW IF NOT EXISTS ${quoteName(name)} AS FROM ${quoteString(path)}`);
    }
    return database;
  }

  get completionContext(): CompletionContext {
    return {
      session: this.session,
      variables: new Map(typeof this.last === 'string' ? [] : [['_', asTable(this.last)]]),
    };
  }

  /** Whether a file is one of the attached databases. */
  holds(path: string): boolean {
    return existsSync(path) && this.session.databaseFiles.includes(files.canonical(path));
  }

  lastResult(): ChunkedRows {
    if (typeof this.last === 'string') throw usageError(`There is no last result: ${this.last}`);
    return this.last;
  }

  /** The rows of one of the client's own queries, as text. NULL is empty. */
  ask(sql: string): string[][] {
    return exportText(this.#run(sql), this.session.timeZone).map((row) => row.map((cell) => cell ?? ''));
  }

  #run(sql: string): Outcome {
    return complete(this.session.run(parseStatements(sql)[0].statement));
  }
}

function asTable({ columns, chunks }: ChunkedRows): TableProvider {
  return { [AS_TABLE]: () => chunkSource('_', withDistinctNames(columns), chunks) };
}
