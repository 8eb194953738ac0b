import { newColumn } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import type { Plan } from '../../plan/plan.js';
import { columnsIn } from '../../plan/walk-expression.js';
import type * as ast from '../../sql/ast/index.js';
import type { InsertTarget } from '../context.js';
import { binderError } from '../errors.js';
import { bindScalar, NULL_CONSTANT } from '../expression/bind.js';
import { castTo, commonTypeOf } from '../expression/coerce.js';
import { Namespace } from '../namespace.js';
import { ONE_ROW, project } from '../plans.js';
import { hasSubquery } from '../references.js';
import { detachedScope, innerScope, type Relation, type Scope } from '../scope.js';

/** With `targets`, each cell is cast straight to its column's type, and not first to the type common to the rows. */
export function bindValues(node: ast.Values, outer: Scope, targets?: readonly InsertTarget[]): Relation {
  const scope = innerScope(outer, Namespace.EMPTY, 'VALUES list');
  const width = node.rows[0].length;
  const uneven = node.rows.find((row) => row.length !== width);
  if (uneven) throw binderError('The rows of VALUES must all have the same length', uneven[0]);
  if (targets && targets.length !== width) {
    throw binderError(`${targets.length} columns are to be filled, but ${width} values were supplied`, node.rows[0][0]);
  }
  const cells = node.rows.map((row) => row.map((cell, i) => bindCell(cell, targets?.[i], scope)));
  const names = cells[0].map((_, i) => `col${i}`);
  const columns = names.map((name, i) => {
    const type =
      targets?.[i].type ??
      commonTypeOf(
        cells.map((row) => row[i]),
        'union',
        scope,
        'VALUES',
      );
    return newColumn(name, type);
  });
  const rows = cells.map((row) => row.map((cell, i) => castTo(cell, columns[i].type, scope)));
  if (rows.every((row) => row.every(standsAlone))) return { plan: { kind: 'values', columns, rows }, names };
  const inputs = rows.map((row) => project(ONE_ROW, row, names));
  const plan: Plan = inputs.length === 1 ? inputs[0] : { kind: 'union', inputs, columns };
  return { plan, names };
}

function bindCell(node: ast.Expression, target: InsertTarget | undefined, scope: Scope): Expression {
  if (node.kind !== 'default' || !target) return bindScalar(node, scope);
  return target.default ? bindScalar(target.default, detachedScope(scope, 'default value')) : NULL_CONSTANT;
}

function standsAlone(cell: Expression): boolean {
  const value = cell.kind === 'cast' ? cell.operand : cell;
  return value.kind === 'constant' || (!hasSubquery(value) && columnsIn(value).size === 0);
}
