import { bindQuery } from '../binder/index.js';
import { type EntryKind, sameName } from '../catalog/entry.js';
import { SmewError } from '../errors/error.js';
import type { FunctionNamespace } from '../functions/registry.js';
import { chunkSource } from '../vector/source.js';
import { withDistinctNames } from '../host/names.js';
import { AS_TABLE } from '../host/reading.js';
import type { Attempt } from '../session/attempt.js';
import { fieldsOf } from '../session/planned.js';
import type { Session } from '../session/session.js';
import type { SessionState } from '../session/state.js';
import { parseQuery } from '../sql/parse.js';
import { SYSTEM_SCHEMAS, systemViewNames } from '../system/views.js';
import { type LogicalType, NULL } from '../types/logical-type.js';
import type { KnownFunction } from './functions.js';
import { Glance } from './glance.js';
import { looksTabular } from './inert-data.js';
import { type Candidate, named } from './item.js';
import { SPECIAL_FORMS } from './special-forms.js';

export interface CompletionContext {
  readonly session: Session;
  /** The caller's variables: tables in FROM where they hold data, and parameters after `$`. None may be a Proxy. */
  readonly variables?: ReadonlyMap<string, unknown>;
}

/** A column of SQL that does not bind yet may have no known type. */
export interface KnownColumn {
  readonly name: string;
  readonly type?: LogicalType;
}

/** Gives `work` the session's names; or gives nothing when the session is closed or its transaction has aborted. */
export function lookAround<Result>(
  { session, variables = new Map() }: CompletionContext,
  work: (surroundings: Surroundings) => Result,
): Result | undefined {
  return unlessRefused(() => session.inspect((attempt) => work(new Surroundings(attempt, variables))));
}

/** What the names in some SQL could stand for. */
export class Surroundings {
  constructor(
    readonly attempt: Attempt,
    readonly variables: ReadonlyMap<string, unknown>,
  ) {}

  /** What may follow a qualifier where a table is due: tables, views, and the schemas and databases that hold more. */
  tables(qualifier: readonly string[]): Candidate[] {
    const { facts, resolver } = this.attempt;
    const stored = (['table', 'view'] as const).flatMap((kind) => named(kind, this.entries(kind, qualifier)));
    if (qualifier.length > 0) {
      const database = qualifier.length === 1 ? facts.find(qualifier[0]) : undefined;
      const schemas = database ? resolver.catalogOf(database).ofKind('schema') : [];
      const builtIn = systemViewNames(qualifier[qualifier.length - 1]);
      return [
        ...stored,
        ...named('view', builtIn),
        ...named(
          'schema',
          schemas.map(({ name }) => name),
        ),
      ];
    }
    const registered = [...facts.registered.values()].map(({ name }) => name);
    const tabular = [...this.variables].flatMap(([name, value]) => (looksTabular(value) ? name : []));
    return [...stored, ...named('table', registered), ...named('variable', tabular)];
  }

  /** The schemas of the current database, and the databases. */
  places(): Candidate[] {
    const { facts, resolver } = this.attempt;
    const current = facts.find(facts.path[0].database);
    const schemas = current ? resolver.catalogOf(current).ofKind('schema') : [];
    return [
      ...named('schema', [...schemas.map(({ name }) => name), ...SYSTEM_SCHEMAS]),
      ...named(
        'database',
        facts.all().map(({ name }) => name),
      ),
    ];
  }

  /** The names that find an entry of this kind when they follow the qualifier. */
  entries(kind: EntryKind, qualifier: readonly string[] = []): string[] {
    const { facts, resolver } = this.attempt;
    return facts
      .all()
      .flatMap((database) => resolver.catalogOf(database).ofKind(kind))
      .filter((entry) => unlessRefused(() => resolver.find(kind, [...qualifier, entry.name]))?.entry === entry)
      .map(({ name }) => name);
  }

  findFunction(name: readonly string[], namespace: FunctionNamespace): KnownFunction | undefined {
    const found = unlessRefused(() => this.attempt.names.findFunction(name, namespace));
    return found ?? SPECIAL_FORMS.find((form) => form.namespace === namespace && sameName(form.name, name.join('.')));
  }

  /** The columns of a query, if it binds. `commonTable` gives those of the CTEs that are defined outside it. */
  columnsOf(
    sql: string,
    commonTable: (name: string) => readonly KnownColumn[] | undefined = () => undefined,
  ): KnownColumn[] | undefined {
    const binding = (name: string): unknown => {
      const fields = commonTable(name)?.map(({ name, type = NULL }) => ({ name, type }));
      return fields && { [AS_TABLE]: () => chunkSource(name, withDistinctNames(fields), []) };
    };
    const replacementScans = new Set([(name: string) => this.#variable(name)]);
    const facts = Object.create(this.attempt.facts, { replacementScans: { value: replacementScans } }) as SessionState;
    const glance = new Glance(facts, this.attempt.transaction, {
      binding,
      parameter: () => ({ type: NULL, value: null }),
    });
    const fields = unlessRefused(() => fieldsOf(bindQuery(parseQuery(sql), glance.names)));
    return fields?.map(({ name, type }) => (type.id === 'NULL' ? { name } : { name, type }));
  }

  #variable(name: string): unknown {
    return this.variables.get(name) ?? [...this.variables].find(([other]) => sameName(name, other))?.[1];
  }
}

function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof SmewError) return undefined;
    throw error;
  }
}
