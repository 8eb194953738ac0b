import type { StatementOption } from './change.js';
import type { Expression } from './expression.js';
import type { QualifiedName, SyntaxNode } from './node.js';
import type { OrderItem, Query } from './query.js';
import type { TypeName } from './type-name.js';

export interface CreateNode extends SyntaxNode {
  readonly name: QualifiedName;
  /** OR REPLACE is `replace`, and IF NOT EXISTS is `ignore`. */
  readonly onConflict?: 'replace' | 'ignore';
  readonly temporary?: boolean;
}

export interface CreateTable extends CreateNode {
  readonly kind: 'createTable';
  readonly columns: readonly ColumnDefinition[];
  /** Those written on a column too, in the order of the text. */
  readonly constraints: readonly Constraint[];
}

/** WITH NO DATA arrives as a query with `LIMIT 0`. */
export interface CreateTableAs extends CreateNode {
  readonly kind: 'createTableAs';
  readonly columnAliases?: readonly string[];
  readonly query: Query;
}

export interface ColumnDefinition extends SyntaxNode {
  readonly name: string;
  /** Only a generated column may lack one. COLLATE is recorded on the type. */
  readonly type?: TypeName;
  readonly default?: Expression;
  readonly generated?: Expression;
  /** The hint `USING COMPRESSION name`. */
  readonly compression?: string;
}

export type Constraint = SyntaxNode & { readonly name?: string } & (
    | { readonly kind: 'notNull'; readonly column: string }
    | { readonly kind: 'check'; readonly condition: Expression }
    | { readonly kind: 'primaryKey' | 'unique'; readonly columns: readonly string[] }
    | {
        readonly kind: 'foreignKey';
        readonly columns: readonly string[];
        readonly referencedTable: QualifiedName;
        /** Absent for the referenced table's primary key. */
        readonly referencedColumns?: readonly string[];
      }
  );

/** A RECURSIVE view arrives as a view over a recursive CTE. */
export interface CreateView extends CreateNode {
  readonly kind: 'createView';
  readonly columnAliases?: readonly string[];
  readonly query: Query;
}

export interface CreateSchema extends CreateNode {
  readonly kind: 'createSchema';
}

export interface CreateSequence extends CreateNode {
  readonly kind: 'createSequence';
  readonly options: SequenceOptions;
}

/** Whole numbers as decimal text. NO MINVALUE and NO MAXVALUE leave theirs absent. */
export interface SequenceOptions {
  readonly start?: string;
  readonly increment?: string;
  readonly minimum?: string;
  readonly maximum?: string;
  readonly cycle?: boolean;
}

/** Has `type`, or `query` for `AS ENUM (SELECT ...)`. */
export interface CreateType extends CreateNode {
  readonly kind: 'createType';
  readonly type?: TypeName;
  readonly query?: Query;
}

export interface CreateIndex extends CreateNode {
  readonly kind: 'createIndex';
  readonly table: QualifiedName;
  readonly unique?: boolean;
  readonly method?: string;
  readonly keys: readonly OrderItem[];
  readonly options?: readonly StatementOption[];
}

/** CREATE MACRO or CREATE FUNCTION. The overloads are all scalar or all tables. */
export interface CreateMacro extends CreateNode {
  readonly kind: 'createMacro';
  readonly overloads: readonly MacroOverload[];
}

export type MacroOverload = SyntaxNode & { readonly parameters: readonly MacroParameter[] } & (
    { readonly kind: 'scalar'; readonly body: Expression } | { readonly kind: 'table'; readonly body: Query }
  );

export interface MacroParameter extends SyntaxNode {
  readonly name: string;
  readonly type?: TypeName;
  readonly default?: Expression;
}

export type CatalogObjectKind = 'table' | 'view' | 'schema' | 'sequence' | 'type' | 'index' | 'macro' | 'tableMacro';

export interface Drop extends SyntaxNode {
  readonly kind: 'drop';
  readonly object: CatalogObjectKind;
  readonly name: QualifiedName;
  readonly ifExists?: boolean;
  readonly cascade?: boolean;
}

export interface Alter extends SyntaxNode {
  readonly kind: 'alter';
  readonly object: 'table' | 'view' | 'sequence' | 'index' | 'schema' | 'database';
  readonly name: QualifiedName;
  readonly ifExists?: boolean;
  readonly action: AlterAction;
}

/** A `path` is a column's name followed by the names of nested struct fields. */
export type AlterAction =
  | { readonly kind: 'rename'; readonly to: string }
  | { readonly kind: 'renameColumn'; readonly path: QualifiedName; readonly to: string }
  | {
      readonly kind: 'addColumn';
      readonly column: ColumnDefinition;
      /** The path of the struct that gets the column as a field. */
      readonly parent?: QualifiedName;
      readonly constraints?: readonly Constraint[];
      readonly ifNotExists?: boolean;
    }
  | {
      readonly kind: 'dropColumn';
      readonly path: QualifiedName;
      readonly ifExists?: boolean;
      readonly cascade?: boolean;
    }
  /** At least one of `type` and `using` is present. */
  | { readonly kind: 'setType'; readonly column: string; readonly type?: TypeName; readonly using?: Expression }
  /** DROP DEFAULT has no value. */
  | { readonly kind: 'setDefault'; readonly column: string; readonly value?: Expression }
  | { readonly kind: 'setNotNull' | 'dropNotNull'; readonly column: string }
  | { readonly kind: 'addConstraint'; readonly constraint: Constraint }
  | { readonly kind: 'ownedBy'; readonly owner: QualifiedName };

export interface Comment extends SyntaxNode {
  readonly kind: 'comment';
  readonly object: CatalogObjectKind | 'column';
  /** For a column, the table's name and then the column's. */
  readonly name: QualifiedName;
  /** `null` removes the comment. */
  readonly text: string | null;
}
