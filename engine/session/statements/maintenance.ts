import { SmewError } from '../../errors/error.js';
import type * as ast from '../../sql/ast/index.js';
import { BUILT_IN_EXTENSIONS } from '../../system/extensions.js';
import type { Attempt } from '../attempt.js';
import { columnIndexes } from '../changes/target.js';

/** Statistics are always current and checkpoints reclaim space, so VACUUM and ANALYZE have only their names to check. */
export function vacuum({ table, columns, offset }: ast.Vacuum, attempt: Attempt): void {
  if (table) columnIndexes(attempt.resolver.get('table', table, offset).entry, columns ?? [], 'analyze');
}

export function loadExtension({ name, offset }: ast.LoadExtension): void {
  if (BUILT_IN_EXTENSIONS.has(name.toLowerCase())) return;
  const included = [...BUILT_IN_EXTENSIONS.keys()].join(', ');
  throw new SmewError(
    'NotImplemented',
    `The DuckDB extension "${name}" is not supported. Smew includes ${included}; add a JavaScript extension with db.use()`,
    { offset },
  );
}
