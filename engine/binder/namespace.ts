import type { Column, ColumnId, Expression } from '../plan/expression.js';
import type * as ast from '../sql/ast/index.js';
import type { Placed } from './context.js';
import { binderError } from './errors.js';
import { sameName } from './names.js';

/** What qualifies the columns of one table in FROM. */
export interface TableName extends Placed {
  readonly alias: string;
}

export interface NamedColumn {
  readonly name: string;
  /** The name in lower case. */
  readonly key: string;
  readonly expression: Expression;
  /** The table that it comes from; all of them for the merged column of a USING join. */
  readonly tables: readonly TableName[];
  readonly hidden: boolean;
}

export function namedColumn(name: string, column: Column, table: TableName, hidden = false): NamedColumn {
  return { name, key: name.toLowerCase(), expression: column, tables: [table], hidden };
}

/** Whether `qualifier` is the table's alias, perhaps after its schema, its catalog or both. */
export function qualifies(qualifier: ast.QualifiedName, table: TableName): boolean {
  if (!sameName(qualifier[qualifier.length - 1], table.alias)) return false;
  if (qualifier.length === 2) return sameName(qualifier[0], table.schema) || sameName(qualifier[0], table.catalog);
  if (qualifier.length === 3) return sameName(qualifier[0], table.catalog) && sameName(qualifier[1], table.schema);
  return qualifier.length === 1;
}

/** The columns that a FROM clause brings into view. */
export class Namespace {
  static readonly EMPTY = new Namespace([]);

  constructor(
    /** Every table's own columns, which a qualified name finds. */
    readonly qualified: readonly NamedColumn[],
    /** What a bare name finds, in the order of `*`. A USING join merges two columns into one here. */
    readonly unqualified: readonly NamedColumn[] = qualified,
  ) {}

  /** The columns of `*`, or of `qualifier.*`. */
  visible(qualifier?: ast.QualifiedName): NamedColumn[] {
    if (!qualifier) return this.unqualified.filter((column) => !column.hidden);
    return this.qualified.filter((column) => !column.hidden && qualifies(qualifier, column.tables[0]));
  }

  /** Raises an error when the name fits several columns. */
  find(name: string, qualifier?: ast.QualifiedName, at?: ast.SyntaxNode): NamedColumn | undefined {
    const key = name.toLowerCase();
    let matches = qualifier
      ? this.qualified.filter((column) => column.key === key && qualifies(qualifier, column.tables[0]))
      : this.unqualified.filter((column) => column.key === key);
    if (matches.length > 1 && matches.some((column) => !column.hidden)) {
      matches = matches.filter((column) => !column.hidden);
    }
    if (matches.length <= 1) return matches[0];
    const merged = matches.filter((column) => column.tables.length > 1);
    if (merged.length === 1) return merged[0];
    const choices = new Set(matches.map((column) => `"${column.tables[0].alias}.${column.name}"`));
    const fix = choices.size > 1 ? `use ${[...choices].join(' or ')}` : 'give the tables different aliases';
    throw binderError(`Ambiguous reference to column name "${name}": ${fix}`, at);
  }

  /** Whether any of the ids is a column of these tables. */
  ownsAny(ids: { has(id: ColumnId): boolean }): boolean {
    return this.qualified.some(({ expression }) => expression.kind === 'column' && ids.has(expression.id));
  }

  aliases(): string[] {
    return [...new Set(this.qualified.map((column) => column.tables[0].alias))];
  }

  beside(right: Namespace): Namespace {
    return new Namespace([...this.qualified, ...right.qualified], [...this.unqualified, ...right.unqualified]);
  }
}
