import { MAIN_SCHEMA, sameName, type SequenceEntry } from '../catalog/entry.js';
import { type Located, splitName } from '../catalog/resolver.js';
import { SmewError } from '../errors/error.js';
import { ANY, type Binding, type CallSite, type FunctionRecord, type ScalarFunction } from '../functions/record.js';
import { BIGINT, BOOLEAN, listType, type LogicalType, NULL, UBIGINT, VARCHAR } from '../types/logical-type.js';
import type { TypedValue, Value } from '../types/value.js';
import { systemOf, type SystemSession } from './context.js';

export const DIALECT_VERSION = 'v1.5.5';

/** A function without arguments, whose value the session knows when the statement binds. */
function fact(
  name: string,
  returns: LogicalType,
  description: string,
  value: (session: SystemSession) => Value,
): ScalarFunction {
  const bind = (call: CallSite): Binding => ({ constant: value(systemOf(call.session)) });
  return { kind: 'scalar', name, description, example: `${name}()`, signatures: [{ parameters: {}, returns, bind }] };
}

/** A function of one constant name, which decides its type as well as its value. */
function lookUp(
  documentation: Pick<ScalarFunction, 'name' | 'description' | 'example'>,
  find: (session: SystemSession, name: string | null) => TypedValue,
): ScalarFunction {
  const bind = (call: CallSite): Binding => {
    const name = call.arguments[0].constant();
    if (name === undefined) throw new SmewError('Binder', `${call.name} needs a constant name`);
    const { type, value } = find(systemOf(call.session), name as string | null);
    return { returns: type, constant: value };
  };
  return {
    kind: 'scalar',
    ...documentation,
    signatures: [{ parameters: { name: VARCHAR }, returns: ANY, handlesNulls: true, bind }],
  };
}

function sequenceFunction(
  documentation: Pick<ScalarFunction, 'name' | 'description' | 'example'>,
  draw: (located: Located<SequenceEntry>, session: SystemSession) => Value,
): ScalarFunction {
  const bind = (call: CallSite): Binding => {
    const name = call.arguments[0].constant();
    if (name === undefined) throw new SmewError('Binder', `${call.name} needs a constant sequence name`);
    if (name === null) return { constant: null };
    const session = systemOf(call.session);
    const located = session.resolver.get('sequence', splitName(name as string));
    session.use(located);
    return { evaluate: () => draw(located, session) };
  };
  return {
    kind: 'scalar',
    ...documentation,
    volatile: true,
    signatures: [{ parameters: { sequence: VARCHAR }, returns: BIGINT, bind }],
  };
}

function fullPath({ facts: { path } }: SystemSession): { database: string; schema: string }[] {
  return [
    { database: 'temp', schema: MAIN_SCHEMA },
    ...path.filter((step, i) => i > 0 || path.length > 1 || step.schema !== MAIN_SCHEMA),
    { database: path[0].database, schema: MAIN_SCHEMA },
    { database: 'system', schema: MAIN_SCHEMA },
    { database: 'system', schema: 'pg_catalog' },
  ];
}

export const sessionFunctions: readonly FunctionRecord[] = [
  fact(
    'current_database',
    VARCHAR,
    'The name of the database that new objects go to.',
    ({ facts }) => facts.path[0].database,
  ),
  fact(
    'current_schema',
    VARCHAR,
    'The name of the schema that new objects go to.',
    ({ facts }) => facts.path[0].schema,
  ),
  fact('current_query', VARCHAR, 'The text of the running statement.', ({ sql }) => sql ?? null),
  fact('current_connection_id', UBIGINT, 'A number that no other connection has.', ({ facts }) => facts.id),
  fact('current_query_id', UBIGINT, 'A number that grows with each statement.', ({ id }) => id),
  {
    ...fact(
      'txid_current',
      UBIGINT,
      'A number that grows with each transaction.',
      ({ resolver }) => resolver.transaction.id,
    ),
    aliases: ['current_transaction_id'],
  },
  fact('version', VARCHAR, 'The version of DuckDB whose dialect this engine speaks.', () => DIALECT_VERSION),
  {
    kind: 'scalar',
    name: 'current_schemas',
    description: 'The schemas of the search path, with or without those that are always searched.',
    example: 'current_schemas(true)',
    signatures: [
      {
        parameters: { include_implicit: BOOLEAN },
        returns: listType(VARCHAR),
        bind(call) {
          const session = systemOf(call.session);
          const chosen = session.setting('search_path').value === '' ? [] : session.facts.path;
          return { evaluate: (all: boolean) => (all ? fullPath(session) : chosen).map((step) => step.schema) };
        },
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'in_search_path',
    description: 'Whether plain names are looked for in a schema of a database.',
    example: "in_search_path('memory', 'main')",
    signatures: [
      {
        parameters: { database: VARCHAR, schema: VARCHAR },
        returns: BOOLEAN,
        bind(call) {
          const path = fullPath(systemOf(call.session));
          return {
            evaluate: (database: string, schema: string) =>
              path.some((step) => sameName(step.database, database) && sameName(step.schema, schema)),
          };
        },
      },
    ],
  },
  lookUp(
    { name: 'current_setting', description: 'The value of a setting.', example: "current_setting('default_order')" },
    (session, name) => {
      if (name === null) throw new SmewError('Binder', 'current_setting needs a name, not NULL');
      return session.setting(name);
    },
  ),
  lookUp(
    {
      name: 'getvariable',
      description: 'The value that SET VARIABLE gave to a name, or NULL.',
      example: "getvariable('start')",
    },
    ({ facts }, name) => facts.variables.get(name?.toLowerCase() ?? '') ?? { type: NULL, value: null },
  ),
  sequenceFunction(
    { name: 'nextval', description: 'Advances the named sequence and gives its new value.', example: 'nextval(NULL)' },
    ({ database, entry }, { resolver }) => {
      resolver.transaction.draw(database).sequences.add(entry);
      return entry.sequence.next(entry.name);
    },
  ),
  sequenceFunction(
    { name: 'currval', description: 'The value that the named sequence gave last.', example: 'currval(NULL)' },
    ({ entry }) => {
      if (entry.sequence.last !== undefined) return entry.sequence.last;
      throw new SmewError('Sequence', `Sequence "${entry.name}" has no current value yet: call nextval first`);
    },
  ),
];
