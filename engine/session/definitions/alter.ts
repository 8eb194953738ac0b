import { type Entry, KIND_NAMES, sameName, type TableEntry } from '../../catalog/entry.js';
import type { Located } from '../../catalog/resolver.js';
import type { Workspace } from '../../catalog/workspace.js';
import { notImplemented, SmewError } from '../../errors/error.js';
import type * as ast from '../../sql/ast/index.js';
import type { Attempt } from '../attempt.js';
import { renameDatabase } from '../statements/attach.js';
import { alterTable } from './alter-table.js';
import { findObject } from './drop.js';
import { checkNoDependents } from './table-alteration.js';

export function alter({ object, name, ifExists, action, offset }: ast.Alter, attempt: Attempt): void {
  if (object === 'database' && action.kind === 'rename') {
    if (!ifExists || attempt.facts.find(name[0]))
      renameDatabase(attempt.resolver.database(name[0]), action.to, attempt);
    return;
  }
  if (object === 'database' || object === 'schema') throw notImplemented(`ALTER ${object.toUpperCase()}`, offset);
  const found = findObject(object, name, attempt);
  if (!found) {
    if (ifExists) return;
    throw attempt.resolver.missing(object, name, offset);
  }
  const { database, entry } = found;
  const workspace = attempt.transaction.write(database);
  if (entry.kind !== object) {
    throw new SmewError('Catalog', `"${entry.name}" is a ${entry.kind}: use ALTER ${entry.kind.toUpperCase()}`, {
      offset,
    });
  }
  if (action.kind === 'rename') rename(workspace, entry, action.to);
  else if (action.kind === 'ownedBy') setOwner(workspace, found, action.owner, attempt);
  else if (entry.kind === 'table') alterTable({ database, entry }, action, attempt);
  else
    throw new SmewError('Catalog', `"${entry.name}" is a ${entry.kind}, and only a table can be altered in this way`, {
      offset,
    });
}

function rename(workspace: Workspace, from: Entry, name: string): void {
  const { catalog } = workspace.state;
  const taken = catalog.find(from.kind, from.schema, name);
  if (taken && taken !== from) {
    throw new SmewError(
      'Catalog',
      `Cannot rename "${from.name}": ${KIND_NAMES[taken.kind].toLowerCase()} "${taken.name}" already exists`,
    );
  }
  checkNoDependents(from, catalog);
  workspace.apply({ kind: 'rename', from, entry: from.kind === 'table' ? renameTable(from, name) : { ...from, name } });
}

function renameTable(table: TableEntry, name: string): TableEntry {
  const constraints = table.constraints.map((each) =>
    each.kind === 'foreignKey' && sameName(each.referencedTable[0], table.name)
      ? { ...each, referencedTable: [name] }
      : each,
  );
  return { ...table, name, constraints };
}

/** An owned sequence goes when its owner does, and not before. */
function setOwner(
  workspace: Workspace,
  { database, entry }: Located,
  name: ast.QualifiedName,
  { resolver }: Attempt,
): void {
  const found = resolver.find('table', name) ?? resolver.find('sequence', name);
  if (!found) throw resolver.missing('table', name);
  const owner = found.entry;
  const fail = (reason: string): never => {
    throw new SmewError('Dependency', `"${owner.name}" cannot own "${entry.name}": ${reason}`);
  };
  if (entry.kind !== 'sequence') return fail('only a sequence can be owned');
  const { catalog } = workspace.state;
  if (found.database !== database) fail('they are in different databases');
  if (entry.owner !== undefined && entry.owner !== owner.id) fail('it has an owner already');
  if (owner === entry || (owner.kind === 'sequence' && owner.owner !== undefined))
    fail('an owner cannot itself be owned');
  if (catalog.ofKind('sequence').some((each) => each.owner === entry.id)) fail('an owner cannot itself be owned');
  workspace.apply({ kind: 'put', entry: { ...entry, owner: owner.id } });
  workspace.apply({ kind: 'put', entry: { ...owner, dependencies: [...new Set([...owner.dependencies, entry.id])] } });
}
