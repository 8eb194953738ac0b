import { type TreeNode, visit } from '../sql/walk.js';
import type { Entry } from './entry.js';
import type { Catalog } from './snapshot.js';

const KINDS_FIRST: readonly Entry['kind'][] = ['schema', 'type', 'sequence'];

/** The entries in an order in which they can be made again: each after those that it depends on or names. */
export function creationOrder(catalog: Catalog): Entry[] {
  const all = catalog.all();
  const byName = new Map<string, Entry[]>();
  for (const entry of all)
    byName.set(entry.name.toLowerCase(), [...(byName.get(entry.name.toLowerCase()) ?? []), entry]);
  const seen = new Set<Entry>();
  const ordered: Entry[] = [];
  const place = (entry: Entry | undefined): void => {
    if (!entry || seen.has(entry)) return;
    seen.add(entry);
    for (const id of entry.dependencies) place(catalog.byId(id));
    for (const name of namesIn(entry)) byName.get(name.toLowerCase())?.forEach(place);
    ordered.push(entry);
  };
  for (const kind of KINDS_FIRST) catalog.ofKind(kind).forEach(place);
  all.forEach(place);
  return ordered;
}

/** The tables and functions that a view or macro names. It does not depend on them, but cannot be made without them. */
function namesIn(entry: Entry): string[] {
  const bodies: TreeNode[] =
    entry.kind === 'view' ? [entry.query] : 'overloads' in entry ? entry.overloads.map(({ body }) => body) : [];
  const names: string[] = [];
  for (const body of bodies) {
    visit(body, {
      expression: (each) => void (each.kind === 'call' && names.push(each.name)),
      table: (each) => void ('name' in each && names.push(each.name[each.name.length - 1])),
    });
  }
  return names;
}
