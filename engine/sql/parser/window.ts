import { type FrameBound, isWholeStar, type WindowFrame, type WindowSpecification } from '../ast/index.js';
import { parseExpression, parseExpressionList } from './expression.js';
import { isName, parseName } from './names.js';
import { Levels } from './nesting.js';
import { parseOptionalOrderBy } from './order.js';
import type { Parser } from './parser.js';
import type { WindowReference } from './window-scope.js';

const CLAUSE_WORDS = new Set(['partition', 'rows', 'range', 'groups']);

/** What follows OVER. A window that names another is complete once its scope is resolved. */
export function parseOver(parser: Parser): WindowSpecification {
  const { base, specification } = parser.is('(')
    ? parseSpecification(parser)
    : { base: parseReference(parser, false), specification: {} };
  if (base) parser.windows.defer(base, specification);
  return specification;
}

/** One `name AS (...)` of the WINDOW clause. */
export function parseWindowDefinition(parser: Parser): void {
  const offset = parser.offset;
  const name = parseName(parser);
  parser.expect('as');
  const pendingBefore = parser.windows.pendingCount;
  const { base, specification } = parseSpecification(parser);
  // A window that used itself would make the tree a cycle.
  if (parser.windows.pendingCount > pendingBefore)
    parser.reject('a window definition cannot use a window function', offset);
  parser.windows.define(name, base ? parser.windows.extend(base, specification) : specification, offset);
}

function parseReference(parser: Parser, extended: boolean): WindowReference {
  const offset = parser.offset;
  return { name: parseName(parser), offset, extended };
}

function parseSpecification(parser: Parser): { base?: WindowReference; specification: WindowSpecification } {
  parser.expect('(');
  const base = isName(parser.token) && !CLAUSE_WORDS.has(parser.token.key) ? parseReference(parser, true) : undefined;
  const outer = parser.nesting.enter(Levels.query);
  const partitionBy = parser.acceptPhrase('partition', 'by') ? parseExpressionList(parser) : undefined;
  const orderBy = parseOptionalOrderBy(parser);
  const all = orderBy?.find(({ expression }) => isWholeStar(expression));
  if (all) parser.reject('a window cannot be ordered by ALL; name its keys', all.expression.offset);
  const frame = parseFrame(parser);
  parser.nesting.leave(Levels.query, outer);
  parser.expect(')');
  return { base, specification: { partitionBy, orderBy, frame } };
}

function parseFrame(parser: Parser): WindowFrame | undefined {
  const offset = parser.offset;
  const unit = parser.acceptOneOf('rows', 'range', 'groups');
  if (!unit) return undefined;
  const hasEnd = parser.accept('between');
  const start = parseBound(parser);
  if (hasEnd) parser.expect('and');
  const end: FrameBound = hasEnd ? parseBound(parser) : { kind: 'currentRow' };
  if (start.kind === 'unboundedFollowing') parser.reject('a frame cannot start at UNBOUNDED FOLLOWING', offset);
  if (end.kind === 'unboundedPreceding') parser.reject('a frame cannot end at UNBOUNDED PRECEDING', offset);
  const endsBeforeStart =
    (start.kind === 'currentRow' && end.kind === 'preceding') ||
    (start.kind === 'following' && (end.kind === 'preceding' || end.kind === 'currentRow'));
  if (endsBeforeStart) parser.reject('a frame cannot end before it starts', offset);
  return { unit, start, end, exclude: parser.accept('exclude') ? parseExclusion(parser) : undefined };
}

function parseBound(parser: Parser): FrameBound {
  if (parser.acceptPair('unbounded', 'preceding')) return { kind: 'unboundedPreceding' };
  if (parser.acceptPair('unbounded', 'following')) return { kind: 'unboundedFollowing' };
  if (parser.acceptPair('current', 'row')) return { kind: 'currentRow' };
  const distance = parseExpression(parser);
  return { kind: parser.expectOneOf('preceding', 'following'), distance };
}

function parseExclusion(parser: Parser): WindowFrame['exclude'] {
  if (parser.acceptPhrase('current', 'row')) return 'currentRow';
  return parser.acceptPhrase('no', 'others') ? undefined : parser.expectOneOf('group', 'ties');
}
