import { KEYWORDS, type Token, tokenize } from '../sql/parse.js';
import { isLabel, isName } from '../sql/parser/names.js';
import { alwaysQuoteName } from '../sql/printer/quote.js';
import { CANDIDATES } from './candidates.js';
import { type Cursor, cursorAt, enclosingCalls } from './cursor.js';
import { expectationAt } from './expectation.js';
import { type Candidate, type Completion, type Completions, named } from './item.js';
import { completePath } from './paths.js';
import { Scope } from './scope.js';
import { type CompletionContext, lookAround, type Surroundings } from './surroundings.js';

/** The words after which a string is the name of a file. */
const BEFORE_PATH = new Set(['from', 'join', 'to', 'attach', 'database', 'describe', 'summarize', 'exists']);
const LOOKS_LIKE_PATH = /^(?:\.{0,2}|~)\//;
/** Most keywords that could come next are rare. These come first, in this order. */
const COMMON_KEYWORDS =
  `SELECT FROM WHERE GROUP ORDER BY LIMIT JOIN ON AS AND OR WITH CREATE TABLE INSERT INTO UPDATE DELETE
  DESCRIBE DISTINCT HAVING LEFT CASE WHEN THEN ELSE END NOT NULL`.split(/\s+/);

/** What could stand at an offset, given what has been typed there so far. */
export function completeSql(sql: string, offset: number, context: CompletionContext): Completions {
  const cursor = cursorAt(sql, offset);
  const { token } = cursor;
  const nothing = { start: offset, end: offset, items: [] };
  if (token?.kind === 'parameter' || (token?.kind === 'invalid' && token.value === '$')) {
    const typed = sql.slice(token.start + 1, offset);
    const names = [...(context.variables?.keys() ?? [])].filter((name) => name.startsWith(typed));
    if (sql[token.start] !== '$') return nothing;
    return { start: token.start + 1, end: offset, items: names.sort().map((text) => ({ text, kind: 'variable' })) };
  }
  if (token?.kind === 'string') {
    return lookAround(context, (surroundings) => completeString(sql, cursor, token, surroundings)) ?? nothing;
  }
  if (token && !isLabel(token)) return nothing;

  const typed = sql.slice(token?.start ?? offset, offset);
  const candidates =
    lookAround(context, (surroundings) => matching(candidatesAt(sql, cursor, surroundings), typed)) ??
    matching(keywordCandidates(expectationAt(sql, cursor, '').keywords), typed);
  // An editor may have put in the closing quote already, and the item brings its own.
  const end = token?.kind === 'quotedName' && token.end === offset + 1 && sql[offset] === '"' ? token.end : offset;
  return { start: token?.start ?? offset, end, items: candidates };
}

function candidatesAt(sql: string, cursor: Cursor, surroundings: Surroundings): Candidate[] {
  const scope = new Scope(sql, cursor.statement, cursor.start, surroundings);
  const { keywords, wanted } = expectationAt(sql, cursor, scope.clause);
  const { own = [], builtIn = [] } = wanted ? CANDIDATES[wanted]({ cursor, scope, surroundings }) : {};
  if (cursor.qualifier.length > 0) return [...own];
  return [...own, ...(wanted === 'type' ? [] : keywordCandidates(keywords)), ...builtIn];
}

function keywordCandidates(keywords: readonly string[]): Candidate[] {
  const common = COMMON_KEYWORDS.filter((word) => keywords.includes(word));
  return [...common.map((name): Candidate => ({ name, kind: 'keyword' })), ...named('keyword', keywords)];
}

function matching(candidates: readonly Candidate[], typed: string): Completion[] {
  const isQuoted = typed.startsWith('"');
  const prefix = (isQuoted ? tokenize(typed, { tolerant: true })[0].value : typed).toLowerCase();
  const isLowerCase = typed !== typed.toUpperCase() && typed === typed.toLowerCase();
  const items = new Map<string, Completion>();
  for (const candidate of candidates) {
    const { name, kind } = candidate;
    const isWord = kind === 'keyword' || (kind === 'type' && /^[A-Z_\d]+$/.test(name));
    if (!name.toLowerCase().startsWith(prefix) || (isWord && isQuoted)) continue;
    const text = isWord ? (isLowerCase ? name.toLowerCase() : name) : spell(candidate, isQuoted);
    const key = text.toLowerCase();
    const earlier = items.get(key);
    // A word such as `coalesce` is both a keyword and a function, and the function has more to show.
    if (earlier && !(earlier.kind === 'keyword' && kind === 'function')) continue;
    const detail = candidate.detail?.();
    items.set(key, detail === undefined ? { text, kind } : { text, kind, detail });
  }
  return [...items.values()];
}

function spell({ name, kind }: Candidate, isQuoted: boolean): string {
  const [token] = tokenize(name, { tolerant: true });
  const isFree = isName(token) || (KEYWORDS.has(token.key) && (kind === 'function' || kind === 'option'));
  return !isQuoted && isFree && token.value === name ? name : alwaysQuoteName(name);
}

function completeString(
  sql: string,
  cursor: Cursor,
  token: Token,
  surroundings: Surroundings,
): Completions | undefined {
  if (sql[token.start] !== "'" || !surroundings.attempt.facts.settings.flag('enable_external_access')) return undefined;
  const written = sql.slice(token.start + 1, cursor.offset);
  const previous = cursor.before.at(-1)?.key ?? '';
  const [call] = enclosingCalls(cursor);
  const { clause } = new Scope(sql, cursor.statement, cursor.start, surroundings);
  const isPath = call
    ? surroundings.findFunction([call.value], 'table') && ['(', '[', ','].includes(previous)
    : previous === ',' && clause === 'from';
  if (!isPath && !BEFORE_PATH.has(previous) && !LOOKS_LIKE_PATH.test(written)) return undefined;
  const path = written.replaceAll("''", "'");
  const { start, items } = completePath(path);
  const escape = (text: string): string => text.replaceAll("'", "''");
  return {
    start: token.start + 1 + escape(path.slice(0, start)).length,
    end: cursor.offset,
    items: items.map((item) => ({ ...item, text: escape(item.text) })),
  };
}
