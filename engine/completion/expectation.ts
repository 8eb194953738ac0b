import { continuations, type Token } from '../sql/parse.js';
import type { Cursor } from './cursor.js';

/** The kind of name that could come next. `source` is anything that can stand in FROM; `table` is a stored one. */
export type Wanted =
  | 'expression'
  | 'source'
  | 'table'
  | 'column'
  | 'type'
  | 'place'
  | 'setting'
  | 'pragma'
  | 'tableFunction'
  | 'sequence'
  | 'macro'
  | 'index';

export interface Expectation {
  readonly keywords: readonly string[];
  readonly wanted: Wanted | undefined;
}

/** What a name is, by the word before it, where the grammar only says that a name is due. */
const NAME_AFTER: Readonly<Record<string, Wanted | undefined>> = {
  from: 'table',
  into: 'table',
  update: 'table',
  table: 'table',
  view: 'table',
  truncate: 'table',
  references: 'table',
  on: 'table',
  copy: 'source',
  describe: 'source',
  summarize: 'source',
  show: 'source',
  analyze: 'table',
  use: 'place',
  detach: 'place',
  schema: 'place',
  database: 'place',
  pragma: 'pragma',
  call: 'tableFunction',
  sequence: 'sequence',
  macro: 'macro',
  function: 'macro',
  index: 'index',
  type: 'type',
  as: undefined,
  to: undefined,
  with: undefined,
  add: undefined,
  variable: undefined,
};

export function expectationAt(sql: string, { before, start }: Cursor, clause: string): Expectation {
  const { keywords, due } = continuations(sql.slice(before[0]?.start ?? start, start));
  const previous = before.findLast(({ key }) => !['if', 'not', 'exists'].includes(key))?.key ?? '';
  if (keywords.length === 0 && !due && !isValid(sql, before))
    return { keywords, wanted: guessWanted(previous, clause) };
  const statement = before[0]?.key;
  if (before.length === 1 && ['describe', 'summarize', 'show', 'copy'].includes(statement))
    return { keywords, wanted: 'source' };
  if (due !== 'name') return { keywords, wanted: due === 'table' ? 'source' : due };
  if (statement === 'set' || statement === 'reset')
    return { keywords, wanted: previous === 'variable' ? undefined : 'setting' };
  const isNewName = statement === 'create' && previous !== 'on' && previous !== 'references';
  if (!Object.hasOwn(NAME_AFTER, previous)) return { keywords, wanted: 'column' };
  return { keywords, wanted: isNewName ? undefined : NAME_AFTER[previous] };
}

/** Whether the grammar got as far as the last token, where it may want a symbol or a literal. */
function isValid(sql: string, before: readonly Token[]): boolean {
  if (before.length === 0) return true;
  const last = before[before.length - 1];
  return continuations(sql.slice(before[0].start, last.start)).keywords.includes(last.key.toUpperCase());
}

/** After a syntax error the grammar says nothing, but the last words still tell much. */
function guessWanted(previous: string, clause: string): Wanted | undefined {
  if (previous === 'from' || previous === 'join' || (previous === ',' && clause === 'from')) return 'source';
  if (previous === '::') return 'type';
  return previous === 'as' || previous === '' ? undefined : 'expression';
}
