import { formatter } from '../../engine/casts/format.js';
import { notImplemented, SmewError } from '../../engine/errors/error.js';
import { typedValueOf } from '../../engine/host/value-in.js';
import { complete } from '../../engine/session/request.js';
import type { Session } from '../../engine/session/session.js';
import type * as ast from '../../engine/sql/ast/index.js';
import type { LogicalType } from '../../engine/types/logical-type.js';
import type { MapEntry, UnionValue, Value, VariantValue } from '../../engine/types/value.js';
import { chunkRows } from '../../engine/vector/read.js';
import { callNode, numberNode, selectAll, valueNode } from './nodes.js';
import { rewrite } from './rewrite.js';
import { typeSyntax } from './type-syntax.js';

/** The query with its JS values written as literals, and its JS data as VALUES: syntax that any text can hold. */
export function portable(query: ast.Query, session: Session): ast.Query {
  return rewrite(withLiterals(query), (node) => {
    if ('record' in node) throw notImplemented('Writing a JS closure as SQL');
    return node.kind === 'hostTable' ? valuesTable(node, session) : undefined;
  });
}

/** The syntax with its JS values written as literals, so that the catalog can store it. */
export function withLiterals<Syntax>(syntax: Syntax): Syntax {
  return rewrite(syntax, (node) => {
    if ('orderBy' in node && node.kind !== 'call' && node.orderBy?.some(isConstantKey)) {
      // A literal there would be a position, and a constant orders nothing.
      const orderBy = node.orderBy.filter((item) => !isConstantKey(item));
      return withLiterals({ ...node, orderBy: orderBy.length > 0 ? orderBy : undefined });
    }
    if (node.kind !== 'hostValue') return undefined;
    const { type, value } = typedValueOf(node.value);
    return { ...literal(type, value, true), alias: node.alias };
  });
}

function isConstantKey(item: ast.OrderItem): boolean {
  return item.expression.kind === 'hostValue';
}

function valuesTable(table: ast.HostTable, session: Session): ast.SubqueryTable {
  const query = selectAll({ kind: 'hostTable', value: table.value });
  const { columns, chunks } = complete(session.run({ kind: 'query', query }));
  if (columns.length === 0) throw new SmewError('InvalidInput', 'SQL cannot write a table that has no columns');
  const data = chunks.flatMap(chunkRows);
  // The first row spells out each column's type, which the plain literals below it then take on.
  const rows = (data.length > 0 ? data : [columns.map(() => null)]).map((row, index) =>
    row.map((value, column) => literal(columns[column].type, value, index === 0)),
  );
  const values: ast.Values = { kind: 'values', rows };
  return {
    kind: 'subquery',
    query:
      data.length > 0 ? values : { ...selectAll({ kind: 'subquery', query: values }), limit: { count: numberNode(0) } },
    alias: table.alias ?? 'data',
    columnAliases: columns.map(({ name }, column) => table.columnAliases?.[column] ?? name),
    sample: table.sample,
  };
}

function literal(type: LogicalType, value: Value, isTyped: boolean): ast.Expression {
  const cast = (operand: ast.Expression): ast.Expression =>
    isSpellable(type) ? { kind: 'cast', operand, type: typeSyntax(type) } : operand;
  if (value === null) return isTyped ? cast(valueNode(null)) : valueNode(null);
  const list = (element: LogicalType, values: readonly Value[]): ast.Call => ({
    ...callNode('list_value', ...values.map((each) => literal(element, each, false))),
    syntax: 'special',
  });
  switch (type.id) {
    case 'VARCHAR':
    case 'BOOLEAN':
      return valueNode(value);
    case 'INTEGER':
    case 'BIGINT':
      return isTyped && type.id === 'BIGINT' ? cast(numberNode(value as number)) : numberNode(value as number);
    case 'LIST':
    case 'ARRAY':
      return cast(list(type.element, value as Value[]));
    case 'STRUCT': {
      const fields = type.fields.map(({ name, type }, i) => ({
        ...literal(type, (value as Value[])[i], true),
        alias: name || undefined,
      }));
      return callNode(fields[0]?.alias === undefined ? 'row' : 'struct_pack', ...fields);
    }
    case 'MAP': {
      const part = (of: LogicalType, i: 0 | 1): ast.Call =>
        list(
          of,
          (value as MapEntry[]).map((entry) => entry[i]),
        );
      return cast(callNode('map', part(type.key, 0), part(type.value, 1)));
    }
    case 'UNION': {
      const member = type.members[(value as UnionValue).tag];
      return cast(
        callNode('union_value', { ...literal(member.type, (value as UnionValue).value, true), alias: member.name }),
      );
    }
    case 'VARIANT':
      return cast(literal((value as VariantValue).type, (value as VariantValue).value, true));
    default: {
      const text = formatter(type, 'UTC')(value);
      if (type.id !== 'DOUBLE' || !Number.isFinite(value) || Object.is(value, -0)) return cast(valueNode(text));
      // An exponent makes a literal a DOUBLE.
      return { kind: 'number', text: text.includes('e') ? text : `${text}e0` };
    }
  }
}

/** The type of a bare NULL has no name, and nor has a struct of unnamed fields. */
function isSpellable(type: LogicalType): boolean {
  if (type.id === 'STRUCT') return type.fields.every((field) => field.name !== '' && isSpellable(field.type));
  if (type.id === 'MAP') return isSpellable(type.key) && isSpellable(type.value);
  return 'element' in type ? isSpellable(type.element) : type.id !== 'NULL';
}
