// The verbs that turn rows into columns and back, or sum a relation up.
import { SmewError } from '../../engine/errors/error.js';
import { distinctNames } from '../../engine/host/names.js';
import type * as ast from '../../engine/sql/ast/index.js';
import type { Expression } from '../expression/expression.js';
import { keyNode, listOf } from '../expression/keys.js';
import { checkName, checkOptions, FLAG } from '../options.js';
import { operandNode } from '../query/embed.js';
import { callNode, columnNode, selectAll } from '../query/nodes.js';
import type { Step } from '../query/step.js';
import { aggregate, itemsOf } from './columns.js';
import { derive, deriveFrom, findColumn, tableOf } from './derive.js';

export interface PivotOptions<Names extends string = string> {
  /** The column whose values become columns. */
  readonly on: Names | readonly Names[];
  /** What each cell holds; a count of rows by default. Several are given by name. */
  readonly using?: Expression<unknown, Names> | Readonly<Record<string, Expression<unknown, Names>>>;
  /** By default, all the columns that `on` and `using` do not name. */
  readonly groupBy?: Names | readonly Names[];
  /** The values to make columns of; by default, all that the data has. Only with one column in `on`. */
  readonly values?: readonly unknown[];
}

export interface UnpivotOptions<Name extends string = string, Value extends string = string> {
  /** The column that gets the old columns' names; `'name'` by default. */
  readonly name?: Name;
  /** The column that gets their values; `'value'` by default. */
  readonly value?: Value;
  readonly includeNulls?: boolean;
}

/** @internal */
export function pivot(input: Step, options: PivotOptions): Step {
  checkOptions('pivot', options, { on: true, using: true, groupBy: true, values: true });
  const keys = listOf(options.on).map(keyNode);
  if (keys.length === 0 || (options.values && (keys.length > 1 || options.values.length === 0))) {
    throw new SmewError(
      'InvalidInput',
      'pivot needs a column in "on"; "values" needs exactly one, and may not be empty',
    );
  }
  const entries = options.values?.map((value) => ({ values: [operandNode(value)] }));
  const aggregates = options.using === undefined ? [] : itemsOf([options.using]);
  const groupBy = options.groupBy === undefined ? undefined : listOf(options.groupBy);
  // Without `values` the pivot cannot be bound until it runs, but its names can be checked now.
  if (!entries)
    aggregate(input, [...keys, ...(groupBy ?? []).map(keyNode)], options.using === undefined ? [] : [options.using]);
  const on = keys.map((key) => ({ expressions: [key], entries }));
  return deriveFrom(input, () => ({ kind: 'pivot', source: tableOf(input), on, aggregates, groupBy }));
}

/** @internal */
export function unpivot(input: Step, names: readonly string[], options: UnpivotOptions): Step {
  checkOptions('unpivot', options, { name: true, value: true, includeNulls: FLAG });
  const { name = 'name', value = 'value', includeNulls } = options;
  if (names.length === 0) throw new SmewError('InvalidInput', 'unpivot needs at least one column');
  return deriveFrom(input, () => ({
    kind: 'unpivot',
    source: tableOf(input),
    entries: names.map((each) => ({ values: [columnNode(findColumn(input, each, 'unpivot').name)] })),
    nameColumn: checkName('The option "name"', name),
    valueColumns: [checkName('The option "value"', value)],
    includeNulls,
  }));
}

/** @internal */
export function valueCounts(input: Step, names: readonly string[]): Step {
  const keys = names.map(keyNode);
  const alias = distinctNames([...names, 'count'])[names.length];
  const orderBy: ast.OrderItem[] = [
    { expression: columnNode(alias), direction: 'desc' },
    ...keys.map((expression) => ({ expression })),
  ];
  const items = [...keys, { ...callNode('count_star'), alias }];
  if (keys.length === 0) throw new SmewError('InvalidInput', 'valueCounts needs at least one column');
  return derive(input, () => ({ items, groupBy: keys, orderBy }));
}

/** @internal */
export function summarize(input: Step): Step {
  return deriveFrom(input, () => ({ kind: 'summarize', query: selectAll(tableOf(input)) }));
}
