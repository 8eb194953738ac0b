import { bindConstant } from '../../binder/index.js';
import { absentError } from '../../errors/absent.js';
import { SmewError } from '../../errors/error.js';
import { didYouMean } from '../../errors/suggest.js';
import { builtins } from '../../functions/registry.js';
import type * as ast from '../../sql/ast/index.js';
import { findSetting } from '../../system/settings.js';
import { BOOLEAN } from '../../types/logical-type.js';
import type { Attempt } from '../attempt.js';
import { immediate, type Planned } from '../planned.js';
import { planQuery, selectAll } from './query.js';
import { changeSetting } from './set.js';

/** Pragmas that turn a setting on or off. */
const SWITCHES = new Map<string, readonly [setting: string, value: boolean]>([
  ['enable_optimizer', ['debug_disable_optimizer', false]],
  ['disable_optimizer', ['debug_disable_optimizer', true]],
  ['enable_verification', ['debug_reparse', true]],
  ['disable_verification', ['debug_reparse', false]],
  ['enable_checkpoint_on_shutdown', ['checkpoint_on_shutdown', true]],
  ['disable_checkpoint_on_shutdown', ['checkpoint_on_shutdown', false]],
  ['enable_progress_bar', ['enable_progress_bar', true]],
  ['disable_progress_bar', ['enable_progress_bar', false]],
  ['enable_object_cache', ['enable_object_cache', true]],
  ['disable_object_cache', ['enable_object_cache', false]],
]);

const LISTINGS = new Map<string, ast.TableExpression>([
  ['show_tables', { kind: 'show', subject: 'tables' }],
  ['show_tables_expanded', { kind: 'show', subject: 'allTables' }],
  ['show_databases', { kind: 'show', subject: 'databases' }],
  ['database_list', { kind: 'table', name: ['system', 'main', 'pragma_database_list'] }],
]);

/** A pragma sets a setting, or gives the rows of the table function `pragma_<name>`. */
export function planPragma({ name: written, args, assignment, offset }: ast.Pragma, attempt: Attempt): Planned {
  const name = written.toLowerCase();
  if (builtins.find(`pragma_${name}`, 'table')) {
    return planQuery(selectAll({ kind: 'tableFunction', name: [`pragma_${name}`], args, offset }), attempt);
  }
  if (assignment || (args.length === 1 && findSetting(name))) {
    return immediate(() => changeSetting(attempt, name, bindConstant(args[0], attempt.names, 'PRAGMA')));
  }
  const listing = LISTINGS.get(name);
  const toggle = SWITCHES.get(name);
  if ((listing || toggle) && args.length > 0)
    throw new SmewError('Binder', `PRAGMA ${name} takes no arguments`, { offset });
  if (listing) return planQuery(selectAll(listing), attempt);
  if (toggle) return immediate(() => changeSetting(attempt, toggle[0], { type: BOOLEAN, value: toggle[1] }));
  throw (
    absentError('pragma', name, offset) ??
    new SmewError('Catalog', `There is no pragma named "${written}"${didYouMean(name, pragmaNames())}`, { offset })
  );
}

export function pragmaNames(): string[] {
  const functions = [...builtins.names('table')].filter((each) => each.startsWith('pragma_'));
  return [...SWITCHES.keys(), ...LISTINGS.keys(), ...functions.map((each) => each.slice('pragma_'.length))];
}
