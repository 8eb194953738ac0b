// The verbs that take a second relation.
import { SmewError } from '../../engine/errors/error.js';
import { foldCase } from '../../engine/host/names.js';
import { isRecord } from '../../engine/host/value-kind.js';
import type * as ast from '../../engine/sql/ast/index.js';
import { keyNode, listOf } from '../expression/keys.js';
import { checkName, checkOptions, FLAG } from '../options.js';
import { isEmbeddable } from '../query/embed.js';
import { columnNode, conjunction, selectAll } from '../query/nodes.js';
import { rewrite } from '../query/rewrite.js';
import { Step } from '../query/step.js';
import { deriveFrom, tableOf, withNumberedNames } from './derive.js';
import type { JoinKind } from './typing.js';

export interface JoinOptions<Kind extends JoinKind = JoinKind> {
  /** `'inner'` by default. */
  readonly kind?: Kind;
  /** Match each left row with the nearest right row alone. The last key, or the one inequality, says what is near. */
  readonly asof?: boolean;
}

export interface SetOptions {
  /** Keep repeated rows. */
  readonly all?: boolean;
}

export interface UnionOptions extends SetOptions {
  /** Match columns by name even where the two sides have different ones, filling the gaps with NULL. */
  readonly byName?: boolean;
}

/** The relation that each node made by `Relation.col` came from. */
const owners = new WeakMap<object, Step>();

/** @internal */
export function ownedColumn(owner: Step, name: string): ast.ColumnReference {
  const node = columnNode(checkName("A column's name", name));
  owners.set(node.path, owner);
  return node;
}

/** @internal */
export function join(left: Step, right: Step, on: unknown, options: JoinOptions): Step {
  checkOptions('join', options, { kind: ['inner', 'left', 'right', 'full', 'semi', 'anti'], asof: FLAG });
  const { kind = 'inner', asof } = options;
  const aliases = aliasesOf(left, right);
  return joined(left, right, { type: kind, asof, ...conditionOf(on, [left, right], aliases, asof === true) });
}

/** @internal */
export function joined(left: Step, right: Step, how: Omit<ast.Join, 'kind' | 'left' | 'right'>): Step {
  const [leftAlias, rightAlias] = aliasesOf(left, right);
  const node: ast.Join = { kind: 'join', left: tableOf(left, leftAlias), right: tableOf(right, rightAlias), ...how };
  return withNumberedNames(deriveFrom(left, () => node));
}

function aliasesOf(left: Step, right: Step): [string, string] {
  const aliases: [string, string] = [left.alias ?? 'lhs', right.alias ?? 'rhs'];
  return foldCase(aliases[0]) === foldCase(aliases[1]) ? ['lhs', 'rhs'] : aliases;
}

function conditionOf(
  on: unknown,
  sides: readonly Step[],
  aliases: readonly string[],
  asof: boolean,
): Pick<ast.Join, 'on' | 'using'> {
  if (isEmbeddable(on)) return { on: qualified(keyNode(on), sides, aliases) };
  const keys = isRecord(on) ? Object.entries(on) : listOf(on);
  if (keys.length === 0)
    throw new SmewError('InvalidInput', 'join needs a key or a condition; crossJoin takes neither');
  if (!isRecord(on)) return { using: keys.map((key) => checkName("A join's key", key)) };
  const tests = Object.entries(on).map(([left, right], i): ast.Comparison => ({
    kind: 'comparison',
    operator: asof && i === keys.length - 1 ? '>=' : '=',
    left: columnNode(aliases[0], left),
    right: columnNode(aliases[1], checkName("A join's key", right)),
  }));
  return { on: conjunction('and', tests) };
}

/** Says which side each column from `Relation.col` is on. */
function qualified(condition: ast.Expression, sides: readonly Step[], aliases: readonly string[]): ast.Expression {
  return rewrite(condition, (node) => {
    if (node.kind !== 'column') return undefined;
    const side = sides.findIndex((step) => step === owners.get(node.path));
    if (side < 0) return node;
    if (sides[0] !== sides[1]) return columnNode(aliases[side], ...node.path);
    throw new SmewError(
      'Binder',
      `"${node.path[0]}" is on both sides of the join; tell them apart with relation.as(name)`,
    );
  });
}

/** @internal Columns match by position, as in SQL, unless both sides have the same names in another order. */
export function combine(operator: ast.SetOperation['operator'], left: Step, right: Step, options: UnionOptions): Step {
  checkOptions(operator, options, operator === 'union' ? { all: FLAG, byName: FLAG } : { all: FLAG });
  const { all, byName } = options;
  return new Step(left.session, () => {
    const second = selectAll(tableOf(right));
    const order = byName ? undefined : reordering(left, right);
    const operands = [
      selectAll(tableOf(left)),
      order ? { ...second, items: order.map((name) => columnNode(name)) } : second,
    ];
    return { kind: 'setOperation', operator, all, byName, operands };
  });
}

function reordering(left: Step, right: Step): string[] | undefined {
  const wanted = left.columns().map((column) => column.name);
  const given = right.columns().map((column) => foldCase(column.name));
  const isPermutation = wanted.length === given.length && wanted.every((name) => given.includes(foldCase(name)));
  return isPermutation && wanted.some((name, i) => foldCase(name) !== given[i]) ? wanted : undefined;
}
