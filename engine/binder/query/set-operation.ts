import { allOf, comparison, constant, newColumn } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type { Plan } from '../../plan/plan.js';
import type * as ast from '../../sql/ast/index.js';
import { binderError } from '../errors.js';
import { castTo, commonTypeOf } from '../expression/coerce.js';
import { collationKey } from '../expression/collation.js';
import { repeatedName } from '../names.js';
import { project } from '../plans.js';
import type { Relation, Scope } from '../scope.js';
import { bareName } from '../syntax.js';
import { bindRelation } from './bind.js';
import { distinctRows, numberRows } from './distinct.js';
import { locateColumn } from './order.js';

/** The result's names, and for each operand the position that each of them has in it (-1 for none). */
interface Alignment {
  readonly names: readonly string[];
  readonly positions: readonly (readonly number[])[];
}

export function bindSetOperation(node: ast.SetOperation, scope: Scope): Relation {
  const operands = node.operands.map((operand) => bindRelation(operand, scope));
  return combine(node, operands, scope);
}

export function combine(node: ast.SetOperation, operands: readonly Relation[], scope: Scope): Relation {
  const { names, positions } = node.byName ? alignByName(operands, node) : alignByPosition(operands, node);
  const aligned = operands.map(({ plan }, i) => positions[i].map((position) => outputOf(plan)[position]));
  const columns = names.map((name, i) => {
    const present = aligned.flatMap((row) => row[i] ?? []);
    return newColumn(name, commonTypeOf(present, 'union', scope, node.operator.toUpperCase()));
  });
  const inputs = operands.map(({ plan }, i) => {
    const cells = columns.map(({ type }, j) =>
      aligned[i][j] ? castTo(aligned[i][j], type, scope) : constant(type, null),
    );
    return project(plan, cells, names);
  });
  const rows: Plan =
    node.operator === 'union'
      ? { kind: 'union', inputs, columns }
      : inputs.reduce((left, right) => matchRows(node, left, right, scope));

  const locate = (expression: ast.Expression): number | undefined => {
    const found = operands.flatMap((operand, i) => {
      const position = locateColumn(operand, expression);
      return position === undefined ? [] : positions[i].indexOf(position);
    });
    if (bareName(expression) !== undefined || new Set(found).size <= 1) return found[0];

    throw binderError(
      'This ORDER BY key stands for different columns in the sides of the query; use a number',
      expression,
    );
  };
  return { plan: node.all ? rows : distinctRows(rows, scope), names, locate };
}

export function checkWidths(operands: readonly Relation[], node: ast.SetOperation): void {
  const width = operands[0].names.length;
  const other = operands.find(({ names }) => names.length !== width);
  if (!other) return;
  const counts = `${width} and ${other.names.length}`;
  throw binderError(
    `The sides of ${node.operator.toUpperCase()} must have the same number of columns, not ${counts}`,
    node,
  );
}

function alignByPosition(operands: readonly Relation[], node: ast.SetOperation): Alignment {
  checkWidths(operands, node);
  const { names } = operands[0];
  const inOrder = names.map((_, i) => i);
  return { names, positions: operands.map(() => inOrder) };
}

function alignByName(operands: readonly Relation[], node: ast.SetOperation): Alignment {
  const byKey = new Map<string, string>();
  const indexes = operands.map(({ names }) => {
    const repeated = repeatedName(names);
    if (repeated) throw binderError(`BY NAME needs distinct column names, but "${repeated}" occurs twice`, node);
    for (const name of names) if (!byKey.has(name.toLowerCase())) byKey.set(name.toLowerCase(), name);
    return new Map(names.map((name, i) => [name.toLowerCase(), i]));
  });
  const keys = [...byKey.keys()];
  return { names: [...byKey.values()], positions: indexes.map((index) => keys.map((key) => index.get(key) ?? -1)) };
}

/** INTERSECT and EXCEPT. With ALL, the copies of a row are numbered, so that each matches at most one. */
function matchRows(node: ast.SetOperation, leftRows: Plan, rightRows: Plan, scope: Scope): Plan {
  const [left, right] = [leftRows, rightRows].map((plan): { plan: Plan; keys: Expression[] } => {
    const keys = outputOf(plan).map((column) => collationKey(column, scope));
    if (!node.all) return { plan, keys };
    const numbered = numberRows(plan, keys, []);
    return { plan: numbered.plan, keys: [...keys, numbered.column] };
  });
  const condition = allOf(left.keys.map((key, i) => comparison('notDistinct', key, right.keys[i])));
  const type = node.operator === 'intersect' ? 'semi' : 'anti';
  return project({ kind: 'join', type, left: left.plan, right: right.plan, condition }, outputOf(leftRows));
}
