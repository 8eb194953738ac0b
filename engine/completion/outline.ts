import type { Token } from '../sql/parse.js';
import { isName, isNameOrString } from '../sql/parser/names.js';

// The parser gives up at the first fault, and SQL that is being typed has many. These functions read only as much
// structure as finding names takes, and accept any tokens.

/** A token, or a bracket with all that it encloses. An unclosed one runs to the end. */
export interface Piece {
  readonly token: Token;
  readonly inside?: readonly Piece[];
  readonly end: number;
}

/** A table in FROM, or the target of a statement. */
export interface Source {
  /** The table itself: a dotted name, a call or a subquery. */
  readonly pieces: readonly Piece[];
  readonly alias?: string;
  readonly columnAliases: readonly string[];
}

export interface CommonTable {
  readonly name: string;
  readonly columnAliases: readonly string[];
  readonly body: Piece;
  readonly recursive: boolean;
}

const words = (text: string): ReadonlySet<string> => new Set(text.split(' '));

const OPENERS = words('( [ {');
const CLOSERS = words(') ] }');
const SET_OPERATORS = words('union except intersect');
const QUERY_STARTS = words('select from with values pivot unpivot describe summarize table');
const CLAUSES = words('select from where group having window qualify order limit offset set returning values when');
const BEFORE_TARGET = words('update into table pivot unpivot summarize describe copy truncate');
/** Deeper brackets are read as plain tokens, which bounds recursion. */
const DEEPEST = 64;

export function nest(tokens: readonly Token[]): Piece[] {
  let next = 0;
  const read = (depth: number): Piece[] => {
    const pieces: Piece[] = [];
    while (next < tokens.length && !(depth > 0 && CLOSERS.has(tokens[next].key))) {
      const token = tokens[next++];
      const inside = OPENERS.has(token.key) && depth < DEEPEST ? read(depth + 1) : undefined;
      pieces.push({ token, inside, end: inside ? (tokens[next++]?.end ?? Infinity) : token.end });
    }
    return pieces;
  };
  return read(0);
}

export function encloses(piece: Piece, offset: number): boolean {
  return piece.inside !== undefined && piece.token.start < offset && offset < piece.end;
}

export function keyOf(piece: Piece | undefined): string {
  return piece?.token.key ?? '';
}

export function isQuery(pieces: readonly Piece[]): boolean {
  return QUERY_STARTS.has(keyOf(pieces[0])) || (keyOf(pieces[0]) === '(' && isQuery(pieces[0].inside ?? []));
}

/** The operand of UNION and its kin in which an offset lies. */
export function operandAt(pieces: readonly Piece[], offset: number): readonly Piece[] {
  const isOperator = (piece: Piece): boolean => SET_OPERATORS.has(keyOf(piece));
  const start = pieces.findLastIndex((piece) => isOperator(piece) && piece.end < offset) + 1;
  const end = pieces.findIndex((piece, index) => index >= start && isOperator(piece));
  return pieces.slice(start, end < 0 ? undefined : end);
}

/** The first word of the clause in which an offset lies. */
export function clauseAt(pieces: readonly Piece[], offset: number): string {
  return keyOf(pieces.findLast((piece) => piece.end < offset && CLAUSES.has(keyOf(piece))));
}

export function commonTablesOf(pieces: readonly Piece[]): CommonTable[] {
  const tables: CommonTable[] = [];
  let next =
    pieces.findIndex((piece, index) => keyOf(piece) === 'with' && keyOf(pieces[index + 1]) !== 'ordinality') + 1;
  if (next === 0) return tables;
  const recursive = keyOf(pieces[next]) === 'recursive';
  if (recursive) next++;
  while (next < pieces.length && isNameOrString(pieces[next].token)) {
    const start = next;
    const body = pieces.findIndex(
      (piece, index) => index > start && piece.inside && ['as', 'materialized'].includes(keyOf(pieces[index - 1])),
    );
    if (body < 0) break;
    tables.push({
      name: pieces[start].token.value,
      columnAliases: namesIn(pieces[start + 1]),
      body: pieces[body],
      recursive,
    });
    if (keyOf(pieces[body + 1]) !== ',') break;
    next = body + 2;
  }
  return tables;
}

export function sourcesOf(pieces: readonly Piece[]): Source[] {
  const statement = keyOf(pieces[0]);
  const isIndex = statement === 'create' && pieces.some((piece) => keyOf(piece) === 'index');
  let clause = '';
  return pieces.flatMap((piece, index) => {
    const [previous, key, next] = [pieces[index - 1], piece, pieces[index + 1]].map(keyOf);
    const isComparison = key === 'from' && previous === 'distinct';
    if (CLAUSES.has(key) && !isComparison) clause = key;
    if (key === 'from' ? !isComparison : key === 'join' || (key === ',' && clause === 'from')) {
      return readSources(pieces, index + 1, true);
    }
    if (key === 'using' && (statement === 'delete' || statement === 'merge') && next !== 'sample') {
      return readSources(pieces, index + 1, true);
    }
    const isTarget = isIndex
      ? key === 'on'
      : BEFORE_TARGET.has(key) && statement !== 'create' && next !== 'set' && next !== '(';
    return isTarget ? readSources(pieces, index + (next === 'if' ? 3 : 1), false) : [];
  });
}

/** The items of the select list. A query that has none selects everything, and gives nothing here. */
export function selectItemsOf(pieces: readonly Piece[]): Piece[][] | undefined {
  const start = pieces.findIndex((piece) => keyOf(piece) === 'select');
  if (start < 0) return undefined;
  const items: Piece[][] = [[]];
  for (const piece of pieces.slice(start + 1)) {
    const key = keyOf(piece);
    if (CLAUSES.has(key) && key !== 'when') break;
    if (key === ',') items.push([]);
    else if (key !== 'distinct') items[items.length - 1].push(piece);
  }
  return items.filter((item) => item.length > 0);
}

/** The name in `x AS name`, `x name` or `name: x`. */
export function aliasOf(item: readonly Piece[]): Token | undefined {
  if (keyOf(item[1]) === ':') return item[0].token;
  const [before, last] = item.slice(-2);
  if (!last || last.inside) return undefined;
  if (keyOf(before) === 'as') return last.token;
  const endsValue = before.inside !== undefined || ['', 'end'].includes(keyOf(before)) || isName(before.token);
  return endsValue && (last.token.kind === 'name' || last.token.kind === 'quotedName') ? last.token : undefined;
}

/** Several for joins in parentheses. After a target's name, parentheses hold columns and not arguments. */
function readSources(pieces: readonly Piece[], start: number, mayBeCall: boolean): Source[] {
  let next = keyOf(pieces[start]) === 'lateral' ? start + 1 : start;
  let alias: string | undefined;
  if (keyOf(pieces[next + 1]) === ':') {
    alias = pieces[next].token.value;
    next += 2;
  }
  const first = next++;
  const head = pieces.at(first);
  if (!head || !(head.inside || isNameOrString(head.token) || keyOf(pieces[next]) === '(')) return [];
  if (head.inside && !isQuery(head.inside))
    return sourcesOf([{ ...head, token: { ...head.token, key: 'from' } }, ...head.inside]);
  while (keyOf(pieces[next]) === '.' && next + 1 < pieces.length) next += 2;
  if (mayBeCall && !head.inside && keyOf(pieces[next]) === '(') next++;
  if (keyOf(pieces[next]) === 'with' && keyOf(pieces[next + 1]) === 'ordinality') next += 2;
  const table = pieces.slice(first, next);
  const hasKeyword = keyOf(pieces[next]) === 'as';
  const written = pieces.at(hasKeyword ? ++next : next)?.token;
  const isAlias =
    written &&
    isName(written) &&
    (hasKeyword || written.kind !== 'keyword' || (mayBeCall && !CLAUSES.has(written.key)));
  if (!isAlias) return [{ pieces: table, alias, columnAliases: [] }];
  return [{ pieces: table, alias: written.value, columnAliases: mayBeCall ? namesIn(pieces[next + 1]) : [] }];
}

function namesIn(piece: Piece | undefined): string[] {
  return (piece?.inside ?? []).flatMap(({ token }) => (token.key === ',' ? [] : token.value));
}
