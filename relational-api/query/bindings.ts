import { SmewError } from '../../engine/errors/error.js';
import { didYouMean } from '../../engine/errors/suggest.js';
import { foldCase } from '../../engine/host/names.js';
import { describeKind, isRecord } from '../../engine/host/value-kind.js';
import type * as ast from '../../engine/sql/ast/index.js';
import { boundNode, checkSortKeys } from './embed.js';
import { type Node, rewrite } from './rewrite.js';

/**
 * The values for a statement. An array binds `?` and `$1`. An object binds `$name`, and a name in FROM too when the
 * value under it is data or a relation.
 */
export type Bindings = readonly unknown[] | Readonly<Record<string, unknown>>;

/** @internal Throws unless every parameter of the statements has a value, and every positional value a parameter. */
export function checkBindings(statements: readonly ast.ParsedStatement[], bindings: Bindings = []): void {
  if (!Array.isArray(bindings) && !isRecord(bindings)) {
    throw new SmewError('InvalidInput', `Parameters come as an array or an object, not as ${describeKind(bindings)}`);
  }
  const names = statements.flatMap((statement) => statement.parameters);
  const missing = names.find((name) => keyFor(bindings, name) === undefined);
  if (missing !== undefined) {
    const hint = Array.isArray(bindings) ? '' : didYouMean(missing, Object.keys(bindings));
    throw new SmewError('InvalidInput', `No value was given for the parameter $${missing}${hint}`);
  }
  const used = names.reduce((most, name) => Math.max(most, Number(name) || 0), 0);
  if (Array.isArray(bindings) && bindings.length > used) {
    throw new SmewError(
      'InvalidInput',
      `The statement has ${used} positional parameters, but ${bindings.length} values were given`,
    );
  }
}

function keyFor(bindings: Bindings, name: string): string | undefined {
  if (Array.isArray(bindings))
    return Number(name) >= 1 && Number(name) <= bindings.length ? String(Number(name) - 1) : undefined;
  return Object.hasOwn(bindings, name) ? name : Object.keys(bindings).find((key) => foldCase(key) === foldCase(name));
}

/** @internal Puts the values, and the tables that they stand for, into a statement. A CTE hides a binding of its name. */
export function applyBindings(statement: ast.Statement, bindings: Bindings): ast.Statement {
  const valueOf = (name: string): unknown => {
    const key = keyFor(bindings, name);
    return key === undefined ? undefined : (bindings as Record<string, unknown>)[key];
  };
  const target = 'table' in statement ? statement.table : undefined;

  const within = <Syntax>(syntax: Syntax, hidden: readonly string[]): Syntax =>
    rewrite(syntax, (node): Node | undefined => {
      if (node.kind === 'prepare' || node === target) return node;
      checkSortKeys(node, (key) => key.kind === 'parameter' && valueOf(key.name));
      if (node.kind === 'parameter') return { ...boundNode(valueOf(node.name)), alias: node.alias };
      if ('with' in node && node.with) return withinClause(node, node.with, hidden);
      if (node.kind !== 'table' || node.name.length > 1 || Array.isArray(bindings)) return undefined;
      const [name] = node.name;
      const value = hidden.includes(foldCase(name)) ? undefined : valueOf(name);
      if (typeof value !== 'object' || value === null) return undefined;
      const { alias = name, columnAliases, sample, offset } = node;
      return { kind: 'hostTable', value, alias, columnAliases, sample, offset };
    });

  const withinClause = (node: Node, clause: ast.WithClause, outer: readonly string[]): Node => {
    const names = clause.tables.map((table) => foldCase(table.name));
    const tables = clause.tables.map((table, i) =>
      within(table, [...outer, ...names.slice(0, clause.recursive ? i + 1 : i)]),
    );
    return { ...within({ ...node, with: undefined }, [...outer, ...names]), with: { ...clause, tables } } as Node;
  };

  return within(statement, []);
}
