import type * as ast from '../../sql/ast/index.js';
import { binderError } from '../errors.js';
import { lastPart, uniqueNames } from '../names.js';
import { bindSelectFrom } from '../query/select.js';
import { expandStars } from '../query/star.js';
import { findOperands } from '../rewrite.js';
import { innerScope, type Relation, type Scope } from '../scope.js';
import { aliased, allOfNodes, callNode, isPinned, listNode, textNode } from '../syntax.js';
import { bindTable, tableOf } from './bind.js';
import { otherColumns } from './pivot.js';

/** Becomes a SELECT that unnests the list of the entries' names beside the lists of their values. */
export function bindUnpivot(node: ast.Unpivot, outer: Scope): Relation {
  const source = bindTable(node.source, outer);
  const scope: Scope = { ...innerScope(outer, source.namespace, 'ON clause of UNPIVOT'), forbidsSubqueries: true };
  const entries = node.entries.flatMap((entry) => expandEntry(entry, scope));
  if (entries.length === 0) throw binderError('UNPIVOT needs at least one column to unpivot');
  const width = node.valueColumns.length;
  const uneven = entries.find(({ values }) => values.length !== width);
  if (uneven)
    throw binderError(`UNPIVOT has ${width} value columns, but an entry has ${uneven.values.length}`, uneven.values[0]);

  const labels = entries.map(({ values, alias }) =>
    textNode(alias ?? values.map((value) => columnOf(value, scope)).join('_')),
  );
  const items = [
    ...otherColumns(
      entries.flatMap((entry) => entry.values),
      scope,
    ),
    aliased(callNode('unnest', listNode(labels)), node.nameColumn),
    ...node.valueColumns.map((name, i) => {
      const values = entries.map((entry) => aliased(entry.values[i], undefined));
      return aliased(callNode('unnest', callNode('unpivot_list', ...values)), name);
    }),
  ];
  const rows = bindSelectFrom({ kind: 'select', items }, source, outer);
  if (node.includeNulls) return { plan: rows.plan, names: uniqueNames(rows.names) };
  const present = node.valueColumns.map((_, i): ast.Expression => ({
    kind: 'isNull',
    negated: true,
    operand: { kind: 'positional', position: items.length - i },
  }));
  const table = tableOf(rows, {}, { alias: 'unpivot' });
  return bindSelectFrom({ kind: 'select', items: [{ kind: 'star' }], where: allOfNodes(present) }, table, outer);
}

/** A string names a column, and a star gives an entry for each of its columns. */
function expandEntry({ values: written, alias }: ast.PivotEntry, scope: Scope): ast.PivotEntry[] {
  const values = written.map((value): ast.Expression =>
    value.kind === 'string' ? { kind: 'column', path: [value.value], offset: value.offset } : value,
  );
  if (values.length > 1) return [{ values, alias }];
  return expandStars(values[0], scope).map((value) => ({ values: [value], alias: alias ?? value.alias }));
}

/** The name of the one column that a value reads. */
function columnOf(value: ast.Expression, { namespace }: Scope): string {
  const columns = findOperands(value, (node) => node.kind === 'column');
  if (columns.length !== 1) throw binderError('Each value of UNPIVOT must read exactly one column', value);
  const name = lastPart(columns[0].path);
  return isPinned(columns[0]) ? name : (namespace.find(name)?.name ?? name);
}
