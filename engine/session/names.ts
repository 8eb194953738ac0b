import type { BindContext, MacroEntry, RelationEntry } from '../binder/context.js';
import { MAIN_SCHEMA, sameName } from '../catalog/entry.js';
import { type Resolver, SYSTEM_DATABASE } from '../catalog/resolver.js';
import { SmewError } from '../errors/error.js';
import { formatOfPath } from '../formats/index.js';
import type { FunctionRecord } from '../functions/record.js';
import { builtins, type FunctionNamespace } from '../functions/registry.js';
import { typedValueOf } from '../host/value-in.js';
import type { Plan } from '../plan/plan.js';
import type * as ast from '../sql/ast/index.js';
import { DATABASE_FILE, databaseReader } from '../system/database-reader.js';
import { showQuery } from '../system/show.js';
import { findSystemView, SYSTEM_SCHEMAS } from '../system/views.js';
import { typeFromName } from '../types/from-name.js';
import type { LogicalType } from '../types/logical-type.js';
import type { TypedValue, Value } from '../types/value.js';
import { chunkRows } from '../vector/read.js';
import type { Attempt } from './attempt.js';
import { complete } from './request.js';
import { EmbeddedRelation, tableRelation } from './table-relation.js';

/** Answers the binder's questions about names, along one search path. */
export class SessionNames implements BindContext {
  constructor(
    readonly session: Attempt,

    /** Whether the names that the caller bound for this statement count. They do not inside a stored view. */
    readonly seesBindings: boolean,
  ) {}

  get resolver(): Resolver {
    return this.session.resolver;
  }

  findRelation(name: ast.QualifiedName): RelationEntry | undefined {
    if (name.length > 1) return this.#stored(name) ?? findSystemView(name) ?? fileRelation(name.join('.'));
    const [plain] = name;
    const { facts, options } = this.session;
    const bound = this.seesBindings ? options.binding?.(plain) : undefined;
    const given = bound ?? facts.registered.get(plain.toLowerCase())?.value;
    if (given !== undefined) return this.#hostRelation(given, plain) ?? notTabular(`"${plain}"`);
    return this.#stored(name) ?? this.#systemView(plain) ?? this.#replacement(plain) ?? fileRelation(plain);
  }

  findFunction(name: ast.QualifiedName, namespace: FunctionNamespace): FunctionRecord | MacroEntry | undefined {
    const last = name[name.length - 1];
    const macro = this.resolver.find(namespace === 'table' ? 'tableMacro' : 'macro', name);
    if (macro && 'overloads' in macro.entry) {
      this.session.use(macro);
      this.session.host.notice(macro.entry.overloads);
      return { kind: 'userMacro', name: macro.entry.name, overloads: macro.entry.overloads };
    }
    if (!this.#reachesBuiltIns(name.slice(0, -1))) return undefined;
    return this.session.facts.instance.functions.find(last, namespace) ?? builtins.find(last, namespace);
  }

  knownNames(kind: 'relation' | FunctionNamespace): Iterable<string> {
    const { resolver } = this;
    const { registered, instance } = this.session.facts;
    if (kind !== 'relation') {
      const macros = resolver.names(kind === 'table' ? 'tableMacro' : 'macro');
      return [...macros, ...instance.functions.names(kind), ...builtins.names(kind)];
    }
    return [...resolver.names('table'), ...resolver.names('view'), ...[...registered.values()].map(({ name }) => name)];
  }

  resolveType(name: ast.TypeName): LogicalType {
    return typeFromName(name, ({ qualifier = [], name }) => this.#userType([...qualifier, name]));
  }

  parameter({ name, offset }: ast.Parameter): TypedValue {
    const value = this.session.parameter?.(name);
    if (value) return value;
    throw new SmewError('InvalidInput', `No value was given for the parameter $${name}`, { offset });
  }

  hostValue(value: unknown): TypedValue {
    return typedValueOf(value);
  }

  hostTable(value: unknown): RelationEntry {
    if (value instanceof EmbeddedRelation) return value.entry;
    return this.#hostRelation(value) ?? notTabular('The value in FROM');
  }

  show(show: ast.Show): ast.Query {
    return showQuery(show, this.resolver);
  }

  run(plan: Plan): Value[][] {
    return complete(this.session.collect(plan)).flatMap(chunkRows);
  }

  #stored(name: ast.QualifiedName): RelationEntry | undefined {
    const found = this.resolver.find('table', name);
    if (!found) return undefined;
    const { database, entry } = found;
    const { session } = this;
    session.use(found);
    if (entry.kind === 'table') return tableRelation({ database, entry }, session);
    if (entry.kind !== 'view') return undefined;
    const { query, columnAliases, schema } = entry;
    session.host.notice(query);
    const context = session.namesWithin(database, schema);
    return { kind: 'view', catalog: database.name, schema, query, columnAliases, context };
  }

  #systemView(name: string): RelationEntry | undefined {
    const step = this.resolver.path.find(({ database }) => database === SYSTEM_DATABASE);
    return findSystemView([name]) ?? (step && findSystemView([step.schema, name]));
  }

  #replacement(name: string): RelationEntry | undefined {
    for (const scan of this.session.facts.replacementScans) {
      const relation = this.#hostRelation(scan(name), name);
      if (relation) return relation;
    }
    return undefined;
  }

  #hostRelation(value: unknown, name?: string): RelationEntry | undefined {
    const opened = this.session.host.open(value, name);
    if (!opened) return undefined;
    return 'scan' in opened ? { kind: 'table', source: opened } : { kind: 'view', query: opened };
  }

  #reachesBuiltIns(qualifier: ast.QualifiedName): boolean {
    if (qualifier.length === 0) return true;
    const isSystem = sameName(qualifier[0], SYSTEM_DATABASE);
    const schema = qualifier[qualifier.length - 1].toLowerCase();
    const isSystemSchema = schema === MAIN_SCHEMA || SYSTEM_SCHEMAS.includes(schema);
    if (qualifier.length === 1) return isSystem || isSystemSchema;
    return (
      qualifier.length === 2 && isSystemSchema && (isSystem || this.resolver.databases.find(qualifier[0]) !== undefined)
    );
  }

  #userType(name: ast.QualifiedName): LogicalType | undefined {
    const entry = this.resolver.find('type', name)?.entry;
    if (entry?.kind === 'type') return entry.type;
    return name.length === 1 ? this.session.facts.userTypes.get(name[0].toLowerCase()) : undefined;
  }
}

/** A name with a format's extension stands for a call of its reader, and goes by the file's own name. */
function fileRelation(path: string): RelationEntry | undefined {
  const reader = DATABASE_FILE.test(path) ? databaseReader : formatOfPath(path)?.readers[0];
  if (!reader) return undefined;
  const alias = /[*?[]/.test(path) ? path : /([^/\\.]+)[^/\\]*$/.exec(path)?.[1];
  return {
    kind: 'call',
    call: { kind: 'tableFunction', name: [reader.name], args: [{ kind: 'string', value: path }] },
    alias,
  };
}

function notTabular(subject: string): never {
  throw new SmewError(
    'InvalidInput',
    `${subject} is not a table. Give an array, an iterable, an object of columns, Arrow data or a relation`,
  );
}
