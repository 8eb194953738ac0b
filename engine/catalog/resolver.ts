import { SmewError } from '../errors/error.js';
import { didYouMean } from '../errors/suggest.js';
import type { QualifiedName } from '../sql/ast/index.js';
import type { AttachedDatabase } from './database.js';
import { type Entry, type EntryKind, type EntryOf, KIND_NAMES, MAIN_SCHEMA, sameName } from './entry.js';
import type { Catalog } from './snapshot.js';
import type { Transaction } from './transaction.js';

export const TEMP_DATABASE = 'temp';
export const SYSTEM_DATABASE = 'system';

/** One step of a search path. */
export interface PathStep {
  readonly database: string;
  readonly schema: string;
}

export interface Place {
  readonly database: AttachedDatabase;
  readonly schema: string;
}

export interface Located<Found extends Entry = Entry> {
  readonly database: AttachedDatabase;
  readonly entry: Found;
}

/** The databases that one session can see, `temp` among them. */
export interface Databases {
  find(name: string): AttachedDatabase | undefined;
  all(): AttachedDatabase[];
}

/** Finds what a possibly qualified name stands for, as one transaction sees the databases. */
export class Resolver {
  constructor(
    readonly databases: Databases,
    readonly transaction: Transaction,
    /** Never empty. New objects go to its first step. */
    readonly path: readonly PathStep[],
  ) {}

  catalogOf(database: AttachedDatabase): Catalog {
    return this.transaction.read(database).catalog;
  }

  database(name = this.path[0].database): AttachedDatabase {
    const database = this.databases.find(name);
    if (database) return database;
    if (sameName(name, SYSTEM_DATABASE)) throw new SmewError('Binder', 'The system database cannot be changed');
    const names = this.databases.all().map((each) => each.name);
    throw new SmewError('Binder', `Database "${name}" does not exist${didYouMean(name, names)}`);
  }

  /** Asking for a table or a view finds either. */
  find(kind: EntryKind, name: QualifiedName): Located | undefined {
    const last = name[name.length - 1];
    for (const step of this.#stepsFor(name)) {
      const database = this.databases.find(step.database);
      const entry = database && this.catalogOf(database).find(kind, step.schema, last);
      if (entry) return { database, entry };
    }
    return undefined;
  }

  get<Kind extends EntryKind>(kind: Kind, name: QualifiedName, offset?: number): Located<EntryOf<Kind>> {
    const found = this.find(kind, name);
    if (!found) throw this.missing(kind, name, offset);
    if (found.entry.kind === kind) return found as Located<EntryOf<Kind>>;
    throw new SmewError('Catalog', `"${found.entry.name}" is a ${found.entry.kind}, not a ${kind}`, { offset });
  }

  missing(kind: EntryKind, name: QualifiedName, offset?: number): SmewError {
    const hint = didYouMean(name[name.length - 1], this.names(kind));
    return new SmewError('Catalog', `${KIND_NAMES[kind]} with name ${name.join('.')} does not exist${hint}`, {
      offset,
    });
  }

  /** The names of all entries of a kind, qualified where the search path would not find them. */
  names(kind: EntryKind): string[] {
    return this.databases.all().flatMap((database) =>
      this.catalogOf(database)
        .ofKind(kind)
        .map((entry) => {
          if (kind === 'schema' || this.find(kind, [entry.name])?.entry === entry) return entry.name;
          const isCurrent = sameName(database.name, this.path[0].database);
          return [...(isCurrent ? [] : [database.name]), entry.schema, entry.name].join('.');
        }),
    );
  }

  /** The schema in which an object of this name would be made. */
  placeFor(name: QualifiedName, temporary = false): Place {
    const qualifier = name.slice(0, -1);
    if (!temporary) {
      const place = this.schema(qualifier);
      if (!place.database.temporary) return place;
      throw new SmewError('Parser', 'Only TEMPORARY objects can be made in the "temp" database');
    }
    if (qualifier.some((part) => !sameName(part, TEMP_DATABASE) && !sameName(part, MAIN_SCHEMA))) {
      throw new SmewError('Parser', 'TEMPORARY objects can only be made in the "temp" database');
    }
    return { database: this.database(TEMP_DATABASE), schema: MAIN_SCHEMA };
  }

  /** The schema that `[]`, `[schema]`, `[database]` or `[database, schema]` names. */
  schema(qualifier: QualifiedName): Place {
    const steps = qualifier.length === 0 ? this.path.slice(0, 1) : this.#stepsFor([...qualifier, '']);
    const lasting = qualifier.length === 1 && steps.length > 1 ? steps.filter(isLasting) : steps;
    for (const step of lasting) {
      const database = this.database(step.database);
      const entry = this.catalogOf(database).find('schema', '', step.schema);
      if (entry) return { database, schema: entry.name };
    }
    throw this.missing('schema', qualifier.length === 0 ? [this.path[0].schema] : qualifier);
  }

  #stepsFor(name: QualifiedName): readonly PathStep[] {
    if (name.length === 1) return [TEMP_STEP, ...this.path, { database: this.path[0].database, schema: MAIN_SCHEMA }];
    if (name.length === 3) return [{ database: name[0], schema: name[1] }];
    if (name.length > 3) return [];
    const [first] = name;
    const schemaSteps = [TEMP_STEP, ...this.path.filter((step) => sameName(step.schema, first)), ...this.path].map(
      ({ database }) => ({ database, schema: first }),
    );
    if (!this.databases.find(first)) return schemaSteps;
    if (schemaSteps.some((step) => this.#exists(step))) {
      throw new SmewError(
        'Binder',
        `"${first}" names both a database and a schema. Use a full name, such as "${this.path[0].database}.${first}.name"`,
      );
    }
    return [...this.path.filter((step) => sameName(step.database, first)), { database: first, schema: MAIN_SCHEMA }];
  }

  #exists(step: PathStep): boolean {
    const database = this.databases.find(step.database);
    return database !== undefined && this.catalogOf(database).find('schema', '', step.schema) !== undefined;
  }
}

const TEMP_STEP: PathStep = { database: TEMP_DATABASE, schema: MAIN_SCHEMA };

function isLasting(step: PathStep): boolean {
  return step.database !== TEMP_DATABASE;
}

/** Splits text such as `s."a b".t` into its parts. */
export function splitName(text: string, separator = '.'): string[] {
  const parts = [''];
  let quoted = false;
  for (let i = 0; i < text.length; i++) {
    if (text[i] === '"' && quoted && text[i + 1] === '"') parts[parts.length - 1] += text[i++];
    else if (text[i] === '"') quoted = !quoted;
    else if (text[i] === separator && !quoted) parts.push('');
    else parts[parts.length - 1] += text[i];
  }
  if (quoted) throw new SmewError('Parser', `The name ${text} has an unterminated quote`);
  return parts;
}
