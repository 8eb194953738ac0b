import { type Entry, keyOfEntry, MAIN_SCHEMA, sameName } from '../../catalog/entry.js';
import type { Located } from '../../catalog/resolver.js';
import type { Catalog } from '../../catalog/snapshot.js';
import type { Workspace } from '../../catalog/workspace.js';
import { SmewError } from '../../errors/error.js';
import { builtins } from '../../functions/registry.js';
import type * as ast from '../../sql/ast/index.js';
import { findSystemView, SYSTEM_SCHEMAS } from '../../system/views.js';
import type { Attempt } from '../attempt.js';
import { use } from '../statements/set.js';

export function drop({ object, name, ifExists, cascade, offset }: ast.Drop, attempt: Attempt): void {
  const found = findObject(object, name, attempt);
  if (!found) {
    if (ifExists) return;
    throw attempt.resolver.missing(object, name, offset);
  }
  const { database, entry } = found;
  if (entry.kind !== object && !(object === 'macro' && entry.kind === 'tableMacro')) {
    throw new SmewError(
      'Catalog',
      `"${entry.name}" is a ${entry.kind}, not a ${object}: use DROP ${entry.kind.toUpperCase()}`,
      { offset },
    );
  }
  dropEntry(attempt.transaction.write(database), entry, cascade === true);
  const [current] = attempt.facts.path;
  if (entry.kind === 'schema' && sameName(current.database, database.name) && sameName(current.schema, entry.name)) {
    use({ kind: 'use', name: [database.name, MAIN_SCHEMA] }, attempt);
  }
}

/** Finds what DROP, ALTER or COMMENT names. MACRO stands for table macros too. A built-in object is an error. */
export function findObject(
  kind: ast.CatalogObjectKind,
  name: ast.QualifiedName,
  { resolver }: Attempt,
): Located | undefined {
  const last = name[name.length - 1];
  if (kind === 'schema') {
    if (SYSTEM_SCHEMAS.includes(last.toLowerCase())) throw builtIn(last);
    const database = resolver.database(name.length > 1 ? name[0] : undefined);
    const entry = resolver.catalogOf(database).find('schema', '', last);
    return entry && { database, entry };
  }
  const found = resolver.find(kind, name) ?? (kind === 'macro' ? resolver.find('tableMacro', name) : undefined);
  if (!found && ((kind === 'view' && findSystemView(name)) || (kind === 'macro' && builtins.find(last))))
    throw builtIn(last);
  return found;
}

function builtIn(name: string): SmewError {
  return new SmewError('Catalog', `"${name}" is built in, and cannot be changed or dropped`);
}

/** Drops an entry with what it owns and, by `cascade`, with all that depends on it. */
export function dropEntry(workspace: Workspace, entry: Entry, cascade: boolean): void {
  if (entry.kind === 'schema' && entry.name === MAIN_SCHEMA) throw builtIn(entry.name);
  const { catalog } = workspace.state;
  const doomed = new Set([entry]);
  for (const each of doomed) {
    for (const owned of ownedBy(each, catalog)) doomed.add(owned);
    for (const dependent of dependentsOf(each, catalog)) {
      if (doomed.has(dependent)) continue;
      if (each.kind === 'table' && dependent.kind === 'table' && entry.kind !== 'schema') {
        throw new SmewError('Catalog', `Cannot drop "${each.name}": a foreign key of "${dependent.name}" refers to it`);
      }
      if (!cascade && dependent.kind !== 'index') {
        throw new SmewError(
          'Dependency',
          `Cannot drop "${each.name}", because ${dependent.kind} "${dependent.name}" depends on it. Use DROP ... CASCADE to drop both`,
        );
      }
      doomed.add(dependent);
    }
  }
  for (const each of [...doomed].reverse()) {
    if (workspace.state.catalog.entries.get(keyOfEntry(each))) workspace.apply({ kind: 'drop', entry: each });
  }
}

function ownedBy(owner: Entry, catalog: Catalog): Entry[] {
  return owner.dependencies.flatMap((id) => {
    const entry = catalog.byId(id);
    return entry?.kind === 'sequence' && entry.owner === owner.id ? [entry] : [];
  });
}

function dependentsOf(entry: Entry, catalog: Catalog): readonly Entry[] {
  if (entry.kind !== 'schema') return catalog.dependentsOf(entry.id);
  return catalog.all().filter((each) => sameName(each.schema, entry.name));
}
