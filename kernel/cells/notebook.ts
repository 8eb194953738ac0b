import { AsyncLocalStorage } from 'node:async_hooks';
import { connect, Connection } from '../../relational-api/connection.js';
import { isTabular } from '../display/tabular.js';
import type { Frontend } from '../frontend.js';
import type { Language } from '../protocol/kernel-info.js';
import { Execution } from './execution.js';
import { initialSettings } from './settings.js';
import { Variables } from './variables.js';

export interface NotebookOptions {
  readonly language: Language;
  /** The database file; without one, the database is in memory. */
  readonly database: string | undefined;
  readonly readOnly: boolean;
}

/** What lasts from cell to cell. */
export class Notebook {
  readonly frontend: Frontend;
  readonly language: Language;
  readonly variables = new Variables();
  readonly settings = initialSettings();
  readonly #options: NotebookOptions;
  readonly #context = new AsyncLocalStorage<Execution>();
  readonly #connections = new Set<Connection>();
  #connection: Connection | undefined;
  #latest: Execution;

  constructor(frontend: Frontend, options: NotebookOptions) {
    this.frontend = frontend;
    this.language = options.language;
    this.#options = options;
    this.#latest = new Execution(frontend, this.settings, {
      parent: undefined,
      name: '',
      silent: false,
      allowStdin: false,
    });
  }

  /** The connection in the variable `db`, which a cell may replace. It opens at first use, so a cell can show why it did not. */
  get db(): Connection {
    const chosen = this.variables.get('db');
    if (chosen instanceof Connection) this.#connection = chosen;
    const { database, readOnly } = this.#options;
    const connection = (this.#connection ??= connect(database, { readOnly }));
    if (!this.variables.has('db')) this.variables.set('db', connection);
    if (!this.#connections.has(connection) && !connection.runner.session.closed) {
      this.#connections.add(connection);
      connection.addReplacementScan((name) => this.tableVariable(name));
    }
    return connection;
  }

  /** The execution on whose behalf code is running now. */
  get execution(): Execution {
    return this.#context.getStore() ?? this.#latest;
  }

  within<Returned>(execution: Execution, work: () => Returned): Returned {
    this.#latest = execution;
    return this.#context.run(execution, work);
  }

  /** The data or the relation that a name in FROM finds among the variables. */
  tableVariable(name: string): object | undefined {
    const value = this.variables.get(this.variables.resolve(name) ?? name);
    return isTabular(value) ? value : undefined;
  }

  tableVariableNames(): string[] {
    return this.variables.names().filter((name) => isTabular(this.variables.get(name)));
  }

  close(): void {
    for (const connection of this.#connections) connection.close();
  }
}
