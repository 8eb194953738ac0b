import type { BindContext } from '../../binder/context.js';
import { bindExpression, castExpression } from '../../binder/index.js';
import type { ColumnEntry } from '../../catalog/entry.js';
import { interpret, type RowFunction } from '../../compile/interpret.js';
import { SmewError } from '../../errors/error.js';
import { constant, newColumn, passThrough } from '../../plan/build.js';
import type { Column, Expression } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type { Plan } from '../../plan/plan.js';
import { columnsIn, mapChildren } from '../../plan/walk-expression.js';
import type * as ast from '../../sql/ast/index.js';
import type { IndexKey } from '../../storage/key-index.js';
import type { LogicalType } from '../../types/logical-type.js';

/** An expression over one row of a table. `compute` takes the values of the columns that it `reads`, in that order. */
export interface RowExpression {
  readonly bound: Expression;
  readonly reads: readonly number[];
  readonly compute: RowFunction;
}

export interface GeneratedColumn extends RowExpression {
  readonly column: number;
}

/** Binds the expressions that a table's definition holds. */
export class RowBinder {
  readonly #columns: readonly Column[];

  constructor(
    readonly table: { readonly name: string; readonly columns: readonly ColumnEntry[] },
    readonly names: BindContext,
  ) {
    this.#columns = table.columns.map(({ name, type }) => newColumn(name, type));
  }

  bind(expression: ast.Expression, clause: string, type?: LogicalType): RowExpression {
    const own = this.#bind(expression, clause);
    const bound = type ? castExpression(own, type, this.names) : own;
    const reads = this.#reads([bound]);
    return { bound, reads, compute: this.#interpret(bound, reads) };
  }

  /** A column's default, which is NULL unless it says otherwise. */
  default({ type, default: expression }: ColumnEntry): Expression {
    if (!expression) return constant(type, null);
    return castExpression(bindExpression(expression, this.names, { clause: 'DEFAULT values' }), type, this.names);
  }

  /** The generated columns, each after those that it reads. */
  generated(): GeneratedColumn[] {
    const { columns } = this.table;
    const waiting = columns.flatMap(({ generated, type }, column) =>
      generated ? [{ ...this.bind(generated, 'generated columns', type), column }] : [],
    );
    const ordered: GeneratedColumn[] = [];
    while (waiting.length > 0) {
      const ready = waiting.findIndex(({ reads }) => !waiting.some(({ column }) => reads.includes(column)));
      if (ready < 0) throw circularColumn(columns[waiting[0].column].name);
      ordered.push(...waiting.splice(ready, 1));
    }
    return ordered;
  }

  /** A plan of whole rows, with their generated columns computed. */
  withGenerated(rows: Plan): Plan {
    return this.generated().reduce((input, { column, bound }): Plan => {
      const outputs = outputOf(input);
      const substitute = (each: Expression): Expression =>
        each.kind === 'column'
          ? (outputs[this.#columns.findIndex(({ id }) => id === each.id)] ?? each)
          : mapChildren(each, substitute);
      const computed = { column: newColumn(outputs[column].name, bound.type), expression: substitute(bound) };
      return { kind: 'project', input, assignments: outputs.map(passThrough).with(column, computed) };
    }, rows);
  }

  key(id: string, expressions: readonly ast.Expression[]): IndexKey {
    const parts = expressions.map((expression) => this.#bind(expression, 'index expressions'));
    const columns = this.#reads(parts);
    const computers = parts.map((part) => this.#interpret(part, columns));
    const types = parts.map((part) => part.type);
    return { id, columns, types, compute: (values) => computers.map((compute) => compute(values)) };
  }

  #bind(expression: ast.Expression, clause: string): Expression {
    return bindExpression(expression, this.names, { clause, table: this.table.name, columns: this.#columns });
  }

  #reads(expressions: readonly Expression[]): number[] {
    const found = expressions.map((expression) => columnsIn(expression));
    return this.#columns.flatMap(({ id }, column) => (found.some((each) => each.has(id)) ? [column] : []));
  }

  #interpret(expression: Expression, reads: readonly number[]): RowFunction {
    return interpret(
      expression,
      reads.map((column) => this.#columns[column]),
    );
  }
}

export function circularColumn(name: string): SmewError {
  return new SmewError('InvalidInput', `Generated column "${name}" depends on itself, directly or through others`);
}
