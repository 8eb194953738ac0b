import { type Entry, type EntryKind, KIND_NAMES, newEntryId } from '../../catalog/entry.js';
import type { Located, Place } from '../../catalog/resolver.js';
import type { Workspace } from '../../catalog/workspace.js';
import { SmewError } from '../../errors/error.js';
import type * as ast from '../../sql/ast/index.js';
import type { Attempt } from '../attempt.js';
import { dropEntry } from './drop.js';

/** The name that a CREATE claims, with what IF NOT EXISTS and OR REPLACE say about an entry that has it. */
export class Creation {
  readonly place: Place;
  readonly name: string;
  readonly workspace: Workspace;
  readonly #existing: Entry | undefined;

  constructor(
    readonly kind: EntryKind,
    readonly statement: ast.CreateNode,
    readonly attempt: Attempt,
    place?: Place,
  ) {
    this.place = place ?? attempt.resolver.placeFor(statement.name, statement.temporary);
    this.name = statement.name[statement.name.length - 1];
    this.workspace = attempt.transaction.write(this.place.database);
    const existing = (this.#existing = this.workspace.state.catalog.find(kind, this.place.schema, this.name));
    const { onConflict, offset } = statement;
    if (!existing || onConflict === 'ignore' || (onConflict === 'replace' && existing.kind === kind)) return;
    const advice = onConflict ? `, and a ${kind} cannot replace it` : '';
    throw new SmewError(
      'Catalog',
      `${KIND_NAMES[existing.kind]} with name "${existing.name}" already exists${advice}`,
      { offset },
    );
  }

  /** IF NOT EXISTS was given, and it does. */
  get isNeedless(): boolean {
    return this.#existing !== undefined && this.statement.onConflict === 'ignore';
  }

  /** The fields that every new entry has. */
  base(used: readonly Located[] = []): Pick<Entry, 'id' | 'schema' | 'name' | 'dependencies'> {
    return {
      id: newEntryId(),
      schema: this.place.schema,
      name: this.name,
      dependencies: dependenciesOn(used, this.place),
    };
  }

  add(entry: Entry, constrains?: number): void {
    if (this.isNeedless) return;
    if (this.#existing) {
      if (entry.dependencies.includes(this.#existing.id)) {
        throw new SmewError('Catalog', `"${entry.name}" cannot replace something that it depends on`);
      }
      dropEntry(this.workspace, this.#existing, false);
    }
    this.workspace.apply({ kind: 'put', entry, constrains });
  }
}

/** The ids of the entries used that are in the same database. A lasting object cannot rest on another database. */
export function dependenciesOn(used: readonly Located[], { database }: Pick<Place, 'database'>): number[] {
  const foreign = used.find((each) => each.database !== database && each.entry.kind === 'sequence');
  if (foreign && !database.temporary) {
    throw new SmewError(
      'Dependency',
      `An object in "${database.name}" cannot depend on "${foreign.entry.name}", which is in "${foreign.database.name}"`,
    );
  }
  return [...new Set(used.filter((each) => each.database === database).map((each) => each.entry.id))];
}
