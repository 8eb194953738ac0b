import { bindQuery, castExpression } from '../../binder/index.js';
import { findColumn, type TableEntry } from '../../catalog/entry.js';
import type { Located } from '../../catalog/resolver.js';
import { SmewError } from '../../errors/error.js';
import { didYouMean } from '../../errors/suggest.js';
import { newColumn } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type { Plan } from '../../plan/plan.js';
import type * as ast from '../../sql/ast/index.js';
import { someExpression } from '../../sql/walk.js';
import { findSystemView } from '../../system/views.js';
import { BIGINT, type Field, VARCHAR } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { chunkOf } from '../../vector/build.js';
import type { Chunk } from '../../vector/vector.js';
import type { Attempt } from '../attempt.js';
import { countOf, fieldsOf } from '../planned.js';
import type { Rows, Task } from '../request.js';
import { embed, rowsRelation, tableRelation } from '../table-relation.js';
import { TableWriter } from './writer.js';

/** The name of a row's position in the queries built here. Unlike `rowid`, no column of the table can hide it. */
export const POSITION = '\0position';

/** The table that an INSERT, UPDATE, DELETE or MERGE writes to, and the queries that the statement is made of. */
export class Target {
  readonly located: Located<TableEntry>;
  readonly table: TableEntry;
  readonly alias: string;
  readonly writer: TableWriter;
  #returning: (() => Task<Rows>) | undefined;

  constructor(
    readonly statement: ast.ChangeNode & { readonly kind: string },
    readonly attempt: Attempt,
  ) {
    this.located = findTarget(statement.table, attempt);
    this.table = this.located.entry;
    this.alias = statement.table.alias ?? this.table.name;
    this.writer = new TableWriter(attempt, this.located);
    if (statement.returning) this.#bindReturning(statement.returning);
  }

  /** The table as it is before the statement, for a FROM. */
  rows(): ast.HostTable {
    const relation = tableRelation(this.located, this.attempt);
    const position = { name: POSITION, type: BIGINT, from: this.table.columns.length, hidden: true };
    const columns = [...(relation.columns ?? []), position];
    return embed({ ...relation, columns }, this.alias, this.statement.table.columnAliases);
  }

  /** Gives the position of each row that passes `where`, and then its new values for the assigned columns. */
  bindAssignments(
    assignments: readonly ast.Assignment[],
    from: ast.TableExpression,
    where: ast.Expression | undefined,
  ): { plan: Plan; columns: number[] } {
    const columns = columnIndexes(
      this.table,
      assignments.map((each) => each.column),
      'update',
    );
    const values = assignments.map(({ value }): ast.Expression =>
      value.kind === 'default' ? { kind: 'null' } : value,
    );
    const plan = this.bindItems([{ kind: 'column', path: [POSITION] }, ...values], from, where);
    const [position, ...outputs] = outputOf(plan);
    const cast = outputs.map((output, i) =>
      assignments[i].value.kind === 'default' ? this.#default(columns[i]) : this.#castTo(output, columns[i]),
    );
    return { plan: project(plan, [position, ...cast]), columns };
  }

  /** Binds a query that gives exactly one column for each item, and one row for each that passes `where`. */
  bindItems(items: readonly ast.Expression[], from: ast.TableExpression, where: ast.Expression | undefined): Plan {
    const clause = this.statement.kind.toUpperCase();
    for (const item of items) rejectRowChanging(item, clause, this.attempt);
    const query: ast.Select = { kind: 'select', with: this.statement.with, items, from, where };
    const { plan } = bindQuery(query, this.attempt.names);
    rejectAggregates(plan, clause);
    if (outputOf(plan).length === items.length) return plan;
    throw new SmewError('Binder', `A value in ${clause} cannot be * or COLUMNS(...)`);
  }

  /** Turns a plan that gives `columns` into one that gives whole rows, with defaults and generated values for the rest. */
  wholeRows(plan: Plan, columns: readonly number[]): Plan {
    const outputs = outputOf(plan);
    const expressions = this.table.columns.map((_, column) => {
      const at = columns.indexOf(column);
      return at < 0 ? this.#default(column) : this.#castTo(outputs[at], column);
    });
    const unchanged = expressions.length === outputs.length && expressions.every((each, i) => each === outputs[i]);
    const rows = unchanged ? plan : project(plan, expressions);
    return this.table.columns.some(({ generated }) => generated) ? this.writer.rules.binder.withGenerated(rows) : rows;
  }

  /** The columns that an INSERT with no list fills. */
  insertableColumns(): number[] {
    return this.table.columns.flatMap(({ generated }, column) => (generated ? [] : [column]));
  }

  /** Checks the constraints, and gives the count of rows or what RETURNING asks for. */
  *finish(): Task<Rows> {
    this.writer.finish();
    return this.#returning ? yield* this.#returning() : countOf(this.writer.count);
  }

  #default(column: number): Expression {
    return this.writer.rules.binder.default(this.table.columns[column]);
  }

  #castTo(expression: Expression, column: number): Expression {
    return castExpression(expression, this.table.columns[column].type, this.attempt.names);
  }

  #bindReturning(items: readonly ast.Expression[]): void {
    const { attempt, writer, statement } = this;
    const extra = RETURNING_EXTRAS[statement.kind] ?? [];
    const fields = [...this.table.columns, ...extra];
    const rows: Value[][] = [];
    const chunks: Chunk[] = [];
    writer.onRow = (values, position, action) => rows.push([...values, statement.kind === 'merge' ? action : position]);
    for (const item of items) rejectRowChanging(item, 'RETURNING', attempt);
    const relation = {
      ...rowsRelation('written rows', fields, chunks, extra.length),
      catalog: this.located.database.name,
      schema: this.table.schema,
    };
    const bound = bindQuery(
      { kind: 'select', with: statement.with, items, from: embed(relation, this.alias) },
      attempt.names,
    );
    rejectAggregates(bound.plan, 'RETURNING');
    this.#returning = function* () {
      if (rows.length > 0)
        chunks.push(
          chunkOf(
            fields.map((field) => field.type),
            rows,
          ),
        );
      return { columns: fieldsOf(bound), chunks: yield* attempt.collect(bound.plan), rowsChanged: writer.count };
    };
  }
}

const RETURNING_EXTRAS: Readonly<Record<string, readonly Field[] | undefined>> = {
  delete: [{ name: 'rowid', type: BIGINT }],
  merge: [{ name: 'merge_action', type: VARCHAR }],
};

function findTarget({ name, offset }: ast.NamedTable, { resolver, facts }: Attempt): Located<TableEntry> {
  const found = resolver.find('table', name);
  const isRegistered = name.length === 1 && facts.registered.has(name[0].toLowerCase());
  if (found?.entry.kind === 'table' && !isRegistered) return { database: found.database, entry: found.entry };
  if (!found && !isRegistered && !findSystemView(name)) throw resolver.missing('table', name, offset);
  throw new SmewError('Binder', `"${name.join('.')}" is not a stored table, so its rows cannot be changed`, { offset });
}

function rejectRowChanging(item: ast.Expression, clause: string, { names }: Attempt): void {
  const changesRows = (each: ast.Expression): boolean =>
    each.kind === 'call' &&
    (each.over !== undefined ||
      each.name.toLowerCase() === 'unnest' ||
      names.findFunction([each.name], 'expression')?.kind === 'aggregate');
  if (!someExpression(item, changesRows)) return;
  throw new SmewError('Binder', `${clause} cannot contain aggregates, window functions or UNNEST`, {
    offset: item.offset,
  });
}

function rejectAggregates(plan: Plan, clause: string): void {
  if (plan.kind === 'aggregate') throw new SmewError('Binder', `${clause} cannot contain aggregates`);
  if ('input' in plan) rejectAggregates(plan.input, clause);
}

function project(input: Plan, expressions: readonly Expression[]): Plan {
  const assignments = expressions.map((expression) => ({ column: newColumn('value', expression.type), expression }));
  return { kind: 'project', input, assignments };
}

export function columnIndex(
  table: { readonly name: string; readonly columns: readonly Field[] },
  name: string,
): number {
  const column = findColumn(table.columns, name);
  if (column >= 0) return column;
  const hint = didYouMean(
    name,
    table.columns.map((each) => each.name),
  );
  throw new SmewError('Binder', `Table "${table.name}" does not have a column named "${name}"${hint}`);
}

/** The positions of distinct columns that are not generated. `verb` says what is to be done to them. */
export function columnIndexes(table: TableEntry, names: readonly string[], verb: string): number[] {
  const columns = names.map((name) => columnIndex(table, name));
  columns.forEach((column, i) => {
    const { name, generated } = table.columns[column];
    if (generated) throw new SmewError('Binder', `Cannot ${verb} "${name}", which is a generated column`);
    if (columns.indexOf(column) < i) throw new SmewError('Binder', `Cannot ${verb} column "${name}" twice`);
  });
  return columns;
}
