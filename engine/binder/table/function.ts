import { absentError } from '../../errors/absent.js';
import { didYouMean } from '../../errors/suggest.js';
import type { TableFunction, TableSignature, TypePattern } from '../../functions/record.js';
import { chooseSignature } from '../../functions/resolve.js';
import { parameterType } from '../../functions/resolve-pattern.js';
import { newColumn } from '../../plan/build.js';
import type { Column } from '../../plan/expression.js';
import type { Plan } from '../../plan/plan.js';
import type * as ast from '../../sql/ast/index.js';
import { BIGINT } from '../../types/logical-type.js';
import type { TypedValue, Value } from '../../types/value.js';
import type { TableSource } from '../../vector/source.js';
import { binderError, standingError } from '../errors.js';
import { bindAll, bindScalar } from '../expression/bind.js';
import { castTo } from '../expression/coerce.js';
import { argumentOf } from '../expression/function.js';
import { asList, elementType } from '../expression/unnest.js';
import { expandTableMacro } from '../macro/expand.js';
import { lastPart } from '../names.js';
import { Namespace } from '../namespace.js';
import { ONE_ROW, project } from '../plans.js';
import { bindRelation } from '../query/bind.js';
import { numberRows } from '../query/distinct.js';
import { columnsRead, hasSubquery } from '../references.js';
import { evaluateNow } from '../run.js';
import { innerScope, type BoundTable, type Relation, type Scope } from '../scope.js';
import { aliased, bareName } from '../syntax.js';
import { tableOf } from './bind.js';
import { bindScan } from './named.js';
import { bindGeneratedQuery, bindQueryFunction, isQueryFunction } from './query-functions.js';

export function bindTableFunction(node: ast.TableFunction, outer: Scope): BoundTable {
  const name = { alias: lastPart(node.name) };
  const scope: Scope = { ...innerScope(outer, Namespace.EMPTY, 'argument of a table function'), namesAreText: true };
  const result = bindCall(node, scope, outer);
  if ('plan' in result) return tableOf(result, node, name);
  if (!node.withOrdinality) return bindScan({ kind: 'table', source: result }, node, name, scope);
  const { plan, namespace } = bindScan({ kind: 'table', source: result }, {}, name, scope);
  const columns = namespace.visible();
  const rows = project(
    plan,
    columns.map((column) => column.expression),
  );
  return tableOf(counted({ plan: rows, names: columns.map((column) => column.name) }, node), node, name);
}

function bindCall(node: ast.TableFunction, scope: Scope, outer: Scope): Relation | TableSource {
  const name = lastPart(node.name).toLowerCase();
  const record = scope.context.findFunction(node.name, 'table');
  if (record?.kind === 'userMacro' || record?.kind === 'tableMacro') {
    return counted(
      scope.statement.expansions.within(node, () => bindRelation(expandTableMacro(record, node, scope), outer)),
      node,
    );
  }
  if (name === 'unnest') return bindUnnestTable(node, scope);
  if (isQueryFunction(name)) return counted(bindQueryFunction(name, node.args.map(asNamed), scope, outer), node);
  if (record?.kind !== 'table') throw unknownFunction(name, scope);

  const args = node.args.map(asNamed);
  const operands = bindAll(
    args.filter(({ alias }) => alias === undefined),
    scope,
  );
  const { index, types } = chooseSignature(
    record.name,
    record.signatures,
    operands.map((operand) => argumentOf(operand)),
  );
  const signature = record.signatures[index];
  const converted = operands.map((operand, i) => castTo(operand, types[i], scope));
  const options = readOptions(record, signature, args, scope);
  const open = (values: readonly Value[]): TableSource | string => {
    const typed = values.map((value, i) => ({ type: types[i], value }));
    return signature.open({ name: record.name, arguments: typed, options, session: scope.context.session });
  };
  if (columnsRead(converted).size > 0 || converted.some(hasSubquery)) {
    if (!signature.columns)
      throw binderError(
        `The arguments of ${name} must be constants, since they decide its columns; SET VARIABLE can hold a query's result`,
      );
    const columns = signature.columns(types).map((field) => newColumn(field.name, field.type));
    const call = { name, arguments: converted, columns, open: open as (values: readonly Value[]) => TableSource };
    return perRow(columns, node, (ordinality) => ({ kind: 'tableCall', input: ONE_ROW, ...call, ordinality }));
  }
  const result = open(converted.map((operand) => evaluateNow(operand, scope)));
  return typeof result === 'string' ? counted(bindGeneratedQuery(result, node, outer), node) : result;
}

function bindUnnestTable(node: ast.TableFunction, scope: Scope): Relation {
  if (node.args.length !== 1)
    throw binderError('UNNEST in FROM takes one list and no options; for more, use it in a select list');
  const operand = bindScalar(node.args[0], { ...scope, namesAreText: false });
  if (node.args[0].kind === 'null') throw binderError('UNNEST in FROM takes a list, which a bare NULL is not');
  const expression = asList(operand, scope);
  const column = newColumn('unnest', elementType(expression.type));
  return perRow([column], node, (ordinality) => ({
    kind: 'unnest',
    input: ONE_ROW,
    lists: [{ column, expression }],
    ordinality,
  }));
}

function perRow(columns: readonly Column[], node: ast.TableFunction, build: (ordinality?: Column) => Plan): Relation {
  const ordinality = node.withOrdinality ? [newColumn('ordinality', BIGINT)] : [];
  return { plan: build(ordinality[0]), names: [...columns, ...ordinality].map((column) => column.name) };
}

function counted(relation: Relation, node: ast.TableFunction): Relation {
  if (!node.withOrdinality) return relation;
  return { plan: numberRows(relation.plan, [], []).plan, names: [...relation.names, 'ordinality'] };
}

/** `name = value` as `name := value`. */
function asNamed(node: ast.Expression): ast.Expression {
  if (node.kind !== 'comparison' || node.operator !== '=' || node.alias !== undefined) return node;
  const name = bareName(node.left);
  return name === undefined ? node : aliased(node.right, name);
}

function readOptions(
  record: TableFunction,
  { options = {} }: TableSignature,
  args: readonly ast.Expression[],
  scope: Scope,
): Map<string, TypedValue> {
  const patterns = new Map<string, TypePattern>(Object.entries(options));
  const values = new Map<string, TypedValue>();
  for (const node of args) {
    const name = node.alias?.toLowerCase();
    if (name === undefined && values.size > 0)
      throw binderError('A positional argument cannot follow a named one', node);
    if (name === undefined) continue;
    const pattern = patterns.get(name);
    if (!pattern)
      throw binderError(`${record.name} has no option named "${name}"${didYouMean(name, patterns.keys())}`, node);
    const operand = bindScalar(node, scope);
    const value = castTo(operand, parameterType(operand.type, pattern, new Map()), scope);
    values.set(name, { type: value.type, value: evaluateNow(value, scope) });
  }
  return values;
}

function unknownFunction(name: string, { context }: Scope): Error {
  if (context.findFunction([name], 'expression')) {
    return standingError(
      'Binder',
      `"${name}" is not a table function; call it in an expression, as in SELECT ${name}(...)`,
    );
  }
  return (
    absentError('table function', name) ??
    standingError(
      'Catalog',
      `Table function with name ${name} does not exist${didYouMean(name, context.knownNames('table'))}`,
    )
  );
}
