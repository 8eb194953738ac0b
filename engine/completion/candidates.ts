import { builtins, type FunctionNamespace } from '../functions/registry.js';
import { pragmaNames } from '../session/statements/pragma.js';
import { SETTING_DEFINITIONS } from '../system/setting-definitions.js';
import { systemViewNames } from '../system/views.js';
import { BUILTIN_TYPE_NAMES } from '../types/from-name.js';
import { typeToString } from '../types/name.js';
import { type Cursor, enclosingCalls } from './cursor.js';
import type { Wanted } from './expectation.js';
import { optionsOf, signaturesOf } from './functions.js';
import { type Candidate, named } from './item.js';
import { membersOf, type Scope } from './scope.js';
import { SPECIAL_FORMS } from './special-forms.js';
import type { KnownColumn, Surroundings } from './surroundings.js';

export interface Situation {
  readonly cursor: Cursor;
  readonly scope: Scope;
  readonly surroundings: Surroundings;
}

/** The user's own names come before the keywords, and the many built-in ones after them. */
export interface Candidates {
  readonly own: readonly Candidate[];
  readonly builtIn?: readonly Candidate[];
}

export const CANDIDATES: Readonly<Record<Wanted, (situation: Situation) => Candidates>> = {
  expression: expressionCandidates,
  source({ cursor: { qualifier }, scope, surroundings }) {
    if (qualifier.length > 0)
      return { own: [...surroundings.tables(qualifier), ...functions(surroundings, 'table', qualifier)] };
    return {
      own: [...named('table', scope.commonTableNames()), ...surroundings.tables([])],
      builtIn: [...surroundings.places(), ...functions(surroundings, 'table'), ...named('view', systemViewNames())],
    };
  },
  table: ({ cursor: { qualifier }, surroundings }) => ({
    own: surroundings.tables(qualifier).filter(({ kind }) => kind !== 'variable'),
    builtIn: qualifier.length > 0 ? [] : surroundings.places(),
  }),
  column: ({ scope }) => ({ own: scope.tables().flatMap(({ columns }) => columns.map(columnCandidate)) }),
  type: ({ cursor, surroundings }) => ({
    own: named('type', [
      ...surroundings.entries('type', cursor.qualifier),
      ...surroundings.attempt.facts.userTypes.keys(),
    ]),
    builtIn: named(
      'type',
      [...BUILTIN_TYPE_NAMES.keys()]
        .filter((name) => /^\w+$/.test(name) && name !== 'null')
        .map((name) => name.toUpperCase()),
    ),
  }),
  place: ({ cursor: { qualifier }, surroundings }) => ({
    own:
      qualifier.length > 0
        ? surroundings.tables(qualifier).filter(({ kind }) => kind === 'schema')
        : surroundings.places(),
  }),
  setting: () => ({ own: settings() }),
  pragma: () => ({ own: [...named('function', pragmaNames()), ...settings()] }),
  tableFunction: ({ cursor, surroundings }) => ({ own: functions(surroundings, 'table', cursor.qualifier) }),
  sequence: ({ cursor, surroundings }) => ({ own: named('table', surroundings.entries('sequence', cursor.qualifier)) }),
  index: ({ cursor, surroundings }) => ({ own: named('table', surroundings.entries('index', cursor.qualifier)) }),
  macro: ({ cursor, surroundings }) => ({
    own: (['macro', 'tableMacro'] as const).flatMap((kind) =>
      named('function', surroundings.entries(kind, cursor.qualifier)),
    ),
  }),
};

function expressionCandidates({ cursor, scope, surroundings }: Situation): Candidates {
  const tables = scope.tables();
  const { qualifier, before } = cursor;
  if (qualifier.length > 0) {
    const members = membersOf(qualifier, tables) ?? scope.columnsOfTable(qualifier);
    if (members) return { own: members.map(columnCandidate) };
    // After a column, a dot chains a function onto it.
    const isColumn = membersOf(qualifier.slice(0, -1), tables)?.some(({ name }) => name === qualifier.at(-1));
    return { own: functions(surroundings, 'expression', isColumn ? [] : qualifier) };
  }
  const [call] = enclosingCalls(cursor);
  const takesOption = call && before.at(-1)?.key === ',';
  const options = takesOption ? optionsOf(surroundings.findFunction([call.value], 'table')) : [];
  return {
    own: [
      ...[...options].map(([name, type]): Candidate => ({ name, kind: 'option', detail: () => type })),
      ...tables.flatMap(({ columns }) => columns.map(columnCandidate)),
      ...named('column', scope.aliases()),
      ...named('table', tables.map(({ name }) => name).filter(Boolean)),
    ],
    builtIn: functions(surroundings, 'expression'),
  };
}

function columnCandidate({ name, type }: KnownColumn): Candidate {
  return { name, kind: 'column', detail: () => type && typeToString(type) };
}

function settings(): Candidate[] {
  return SETTING_DEFINITIONS.map(({ name, type }) => ({ name, kind: 'setting', detail: () => typeToString(type) }));
}

function functions(
  surroundings: Surroundings,
  namespace: FunctionNamespace,
  qualifier: readonly string[] = [],
): Candidate[] {
  const names = surroundings.entries(namespace === 'table' ? 'tableMacro' : 'macro', qualifier);
  if (qualifier.length === 0) {
    names.push(
      ...surroundings.attempt.facts.instance.functions.names(namespace),
      ...builtins.names(namespace),
      'unnest',
    );
    names.push(...SPECIAL_FORMS.flatMap((form) => (form.namespace === namespace ? form.name : [])));
  }
  // Operators are functions too, but no one types them as such.
  return named(
    'function',
    names.filter((name) => /^\p{L}/u.test(name)),
  ).map((candidate) => ({
    ...candidate,
    detail() {
      const found = surroundings.findFunction([...qualifier, candidate.name], namespace);
      const [first, ...others] = found ? signaturesOf(candidate.name, found) : [];
      return others.length > 0 ? `${first} (+${others.length})` : first;
    },
  }));
}
