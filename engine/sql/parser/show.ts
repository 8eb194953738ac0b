import type { Describe, Show } from '../ast/index.js';
import { isNameOrString, parseQualifiedName } from './names.js';
import { selectAll } from './nodes.js';
import type { Parser } from './parser.js';
import { parseQuery, startsQuery } from './query.js';

const SUBJECTS = ['tables', 'databases', 'schemas', 'variables'] as const;

/** DESCRIBE, SHOW and SUMMARIZE, from the keyword on. */
export function parseShow(parser: Parser): Describe | Show {
  const { key, start: offset } = parser.advance();
  const kind = key === 'summarize' ? 'summarize' : 'describe';
  parser.offer(kind === 'describe' ? ['select', 'from', 'tables', 'schemas', 'all'] : ['select', 'from'], 0);
  if (startsQuery(parser) || parser.is('(')) return { kind, query: parseQuery(parser), offset };
  if (kind === 'describe' && !isNameOrString(parser.token)) {
    if (parser.accept('all')) parser.accept('tables');
    return { kind: 'show', subject: 'allTables', offset };
  }
  const start = parser.offset;
  const isQuoted = parser.token.kind === 'quotedName';
  const name = parseQualifiedName(parser);
  const subject = SUBJECTS.find((each) => each === name.join('.').toLowerCase());
  if (kind === 'summarize' || !subject || isQuoted) {
    return { kind, query: selectAll({ kind: 'table', name, offset: start }), offset };
  }
  const from = subject === 'tables' && parser.accept('from') ? parseQualifiedName(parser, 2) : undefined;
  return { kind: 'show', subject, from, offset };
}
