import type { AttachedDatabase } from '../../catalog/database.js';
import { SmewError } from '../../errors/error.js';
import type * as ast from '../../sql/ast/index.js';
import { visit } from '../../sql/walk.js';

/** A definition is bound again at each use, and a file keeps it as text, which JS data and parameters do not have. */
export function checkStorable(node: ast.Query | ast.Expression, database: AttachedDatabase): void {
  const check = (each: ast.Expression | ast.TableExpression): void => {
    const refuse = (what: string): never => {
      throw new SmewError('Binder', `A definition cannot hold ${what}`, { offset: each.offset });
    };
    if (each.kind === 'pivot' && each.on.some(({ entries, enumName }) => !entries && !enumName)) {
      refuse('a PIVOT whose columns come from the data. List them with IN (...)');
    }
    if (each.kind === 'parameter') refuse('a parameter');
    if ((each.kind === 'hostTable' || each.kind === 'hostValue') && database.file) {
      refuse('JavaScript data when it is kept in a file. Make the object TEMPORARY, or put the data in a table');
    }
  };
  visit(node, { expression: check, table: check });
}
