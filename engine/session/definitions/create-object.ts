import { bindQuery, checkMacro } from '../../binder/index.js';
import { castValue } from '../../casts/cast.js';
import { Sequence, type SequenceDefinition } from '../../catalog/sequence.js';
import { SmewError } from '../../errors/error.js';
import type * as ast from '../../sql/ast/index.js';
import { SYSTEM_SCHEMAS } from '../../system/views.js';
import { BUILTIN_TYPE_NAMES } from '../../types/from-name.js';
import { INTEGER_RANGES, toInt } from '../../types/integer.js';
import { enumType, type LogicalType, VARCHAR } from '../../types/logical-type.js';
import type { Int } from '../../types/value.js';
import type { Attempt } from '../attempt.js';
import { CREATED, fieldsOf, storableColumns } from '../planned.js';
import type { Rows } from '../request.js';
import { Creation } from './place.js';
import { checkStorable } from './storable.js';

export function createSchema(statement: ast.CreateSchema, attempt: Attempt): Rows {
  const { name, offset } = statement;
  const database = attempt.resolver.database(name.length > 1 ? name[0] : undefined);
  const creation = new Creation('schema', statement, attempt, { database, schema: '' });
  if (database.temporary || statement.temporary)
    throw new SmewError('InvalidInput', 'A schema cannot be temporary', { offset });
  if (SYSTEM_SCHEMAS.includes(creation.name.toLowerCase())) {
    throw new SmewError('Catalog', `The schema name "${creation.name}" is reserved`, { offset });
  }
  creation.add({ kind: 'schema', ...creation.base() });
  return CREATED;
}

export function createView(statement: ast.CreateView, attempt: Attempt): Rows {
  const creation = new Creation('view', statement, attempt);
  if (creation.isNeedless) return CREATED;
  const { query, columnAliases } = statement;
  const { database, schema } = creation.place;
  checkStorable(query, database);
  const columns = storableColumns(fieldsOf(bindQuery(query, attempt.namesWithin(database, schema))), columnAliases);
  const used = attempt.facts.settings.flag('enable_view_dependencies') ? attempt.used : [];
  creation.add({ kind: 'view', ...creation.base(used), query, columnAliases, columns });
  return CREATED;
}

export function createMacro(statement: ast.CreateMacro, attempt: Attempt): Rows {
  const { overloads } = statement;
  const kind = overloads[0].kind === 'table' ? 'tableMacro' : 'macro';
  const creation = new Creation(kind, statement, attempt);
  for (const { body } of overloads) checkStorable(body, creation.place.database);
  checkMacro(creation.name, overloads, attempt.namesWithin(creation.place.database, creation.place.schema));
  const used = attempt.facts.settings.flag('enable_macro_dependencies') ? attempt.used : [];
  creation.add({ kind, ...creation.base(used), overloads });
  return CREATED;
}

export function createType(statement: ast.CreateType, attempt: Attempt): Rows {
  const creation = new Creation('type', statement, attempt);
  const { name, place } = creation;
  if (BUILTIN_TYPE_NAMES.has(name.toLowerCase())) {
    if (statement.onConflict === 'ignore') return CREATED;
    throw new SmewError('Catalog', `A built-in type named "${name}" already exists`, { offset: statement.offset });
  }
  const type = statement.type
    ? attempt.namesWithin(place.database, place.schema).resolveType(statement.type)
    : enumOfQuery(statement, attempt);
  creation.add({ kind: 'type', ...creation.base(), type: { ...type, alias: name } });
  return CREATED;
}

function enumOfQuery({ query, offset }: ast.CreateType, { names }: Attempt): LogicalType {
  const bound = query && bindQuery(query, names);
  if (bound?.names.length !== 1) throw new SmewError('Binder', 'The query of an ENUM must give one column', { offset });
  const [{ type }] = fieldsOf(bound);
  const labels = names
    .run(bound.plan)
    .flatMap(([value]) => (value === null ? [] : [castValue({ type, value }, VARCHAR) as string]));
  return enumType([...new Set(labels)]);
}

export function createSequence(statement: ast.CreateSequence, attempt: Attempt): Rows {
  const sequence = new Sequence(sequenceDefinition(statement));
  const creation = new Creation('sequence', statement, attempt);
  creation.add({ kind: 'sequence', ...creation.base(), sequence });
  return CREATED;
}

function sequenceDefinition({ options, offset }: ast.CreateSequence): SequenceDefinition {
  const { min, max } = INTEGER_RANGES.BIGINT;
  const check = (holds: boolean, rule: string): void => {
    if (!holds) throw new SmewError('Parser', rule, { offset });
  };
  const read = (text: string | undefined, fallback: Int): Int => {
    const value = text === undefined ? fallback : toInt(BigInt(text));
    check(value >= min && value <= max, `${text} does not fit the BIGINT of a sequence`);
    return value;
  };
  const increment = read(options.increment, 1);
  const minimum = read(options.minimum, increment > 0 ? 1 : min);
  const maximum = read(options.maximum, increment > 0 ? max : -1);
  const start = read(options.start, increment > 0 ? minimum : maximum);
  check(increment !== 0, 'INCREMENT must not be zero');
  check(minimum < maximum, `MINVALUE (${minimum}) must be less than MAXVALUE (${maximum})`);
  check(
    start >= minimum && start <= maximum,
    `START (${start}) must be from MINVALUE (${minimum}) to MAXVALUE (${maximum})`,
  );
  return { start, increment, minimum, maximum, cycle: options.cycle === true };
}
