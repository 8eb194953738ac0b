import { bindConstant } from '../../binder/index.js';
import { castValue } from '../../casts/cast.js';
import { MAIN_SCHEMA } from '../../catalog/entry.js';
import { type PathStep, Resolver, splitName, SYSTEM_DATABASE } from '../../catalog/resolver.js';
import { notImplemented, SmewError } from '../../errors/error.js';
import type * as ast from '../../sql/ast/index.js';
import { quoteName } from '../../sql/print.js';
import { settingNamed } from '../../system/settings.js';
import { SYSTEM_SCHEMAS } from '../../system/views.js';
import { VARCHAR } from '../../types/logical-type.js';
import type { TypedValue } from '../../types/value.js';
import type { Attempt } from '../attempt.js';

export function set({ name, scope, value }: ast.SetStatement, attempt: Attempt): void {
  const given = bindConstant(value, attempt.names, 'SET');
  if (scope === 'variable') attempt.facts.variables.set(name.toLowerCase(), { name, ...given });
  else changeSetting(attempt, name, given, scope);
}

export function reset({ name, scope }: ast.Reset, attempt: Attempt): void {
  if (scope === 'variable') attempt.facts.variables.delete(name.toLowerCase());
  else changeSetting(attempt, name, undefined, scope);
}

export function use({ name }: ast.Use, attempt: Attempt): void {
  const step = resolveStep(name, attempt);
  setPath(attempt, [step], [[step.database, step.schema]]);
}

/** Without a value, goes back to the default. */
export function changeSetting(attempt: Attempt, name: string, value?: TypedValue, scope?: ast.SettingScope): void {
  const { settings, instance } = attempt.facts;
  const definition = settingNamed(name);
  if (scope === 'local') throw notImplemented('SET LOCAL');
  if (definition.name === 'schema' || definition.name === 'search_path') {
    if (scope === 'global') throw new SmewError('Catalog', `${definition.name} cannot be set globally`);
    return setSearchPath(attempt, definition.name, value);
  }
  if (settings.flag('lock_configuration')) {
    throw new SmewError('InvalidInput', `Cannot change ${definition.name}: the configuration has been locked`);
  }
  if (scope === 'session' && definition.globalOnly) {
    throw new SmewError('Catalog', `${definition.name} cannot be set for one session alone`);
  }
  const isLocal = scope === 'session' || (scope === undefined && definition.local);
  (isLocal ? settings : instance.settings).set(name, value);
  if (!isLocal && scope === undefined) settings.inherit(name);
}

function setSearchPath(attempt: Attempt, setting: string, value: TypedValue | undefined): void {
  if (value?.value === null) throw new SmewError('InvalidInput', `${setting} cannot be NULL`);
  const text = value ? (castValue(value, VARCHAR) as string) : '';
  const names = (text.match(/(?:"[^"]*"?|[^,"])+/g) ?? []).map((item) => splitName(item.trim()));
  if (setting === 'schema' && names.length > 1) {
    throw new SmewError('Parser', 'schema takes one name. For several, set search_path');
  }
  const path = names.map((name) => resolveStep(name, attempt));
  const start = { database: attempt.facts.instance.main.name, schema: MAIN_SCHEMA };
  setPath(attempt, path.length > 0 ? path : [start], names);
}

function resolveStep(name: ast.QualifiedName, { resolver, facts, transaction }: Attempt): PathStep {
  if (name.length > 2) throw new SmewError('Parser', `"${name.join('.')}" has too many parts: give database.schema`);
  const last = name[name.length - 1].toLowerCase();
  if (SYSTEM_SCHEMAS.includes(last)) return { database: SYSTEM_DATABASE, schema: last };
  const current = facts.find(resolver.path[0].database) ?? facts.instance.main;
  const within = new Resolver(facts, transaction, [{ database: current.name, schema: MAIN_SCHEMA }]);
  if (name.length === 2 && !facts.find(name[0])) throw resolver.missing('schema', name);
  const isLocalSchema = name.length === 1 && resolver.catalogOf(current).find('schema', '', name[0]);
  const { database, schema } = within.schema(isLocalSchema ? [current.name, name[0]] : name);
  if (database.temporary) throw new SmewError('Catalog', 'The "temp" database cannot be made the current one');
  return { database: database.name, schema };
}

function setPath({ facts }: Attempt, path: readonly PathStep[], names: readonly ast.QualifiedName[]): void {
  facts.path = path;
  facts.settings.set('schema', { type: VARCHAR, value: path[0].schema });
  const value = names.map((name) => name.map((part) => quoteName(part)).join('.')).join(',');
  facts.settings.set('search_path', { type: VARCHAR, value });
}
