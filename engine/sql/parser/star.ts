import type { Expression, QualifiedName, Star } from '../ast/index.js';
import { parseExpression } from './expression.js';
import { parseName, parseNameOrString, parsePath } from './names.js';
import { call } from './nodes.js';
import type { Parser } from './parser.js';

/** `*` with its options, or `*COLUMNS(...)`. */
export function parseStar(parser: Parser): Expression {
  const offset = parser.advance().start;
  if (parser.peek().key === '(' && parser.accept('columns'))
    return call('unpack', [parseColumns(parser, offset)], offset);
  return parseStarOptions(parser, { kind: 'star', offset });
}

/** `COLUMNS(...)`, after the keyword. */
export function parseColumns(parser: Parser, offset: number): Star {
  const selector = parser.parenthesized(parseExpression);
  if (selector.kind === 'star' && !selector.columns) return { ...selector, columns: true, offset };
  return { kind: 'star', columns: true, selector, offset };
}

export function parseStarOptions(parser: Parser, star: Star): Star {
  const excludes = parser.accept('exclude') || (isExceptList(parser) && parser.accept('except'));
  const exclude = excludes ? parseOneOrList(parser, parsePath) : undefined;
  const replace = parser.accept('replace') ? parseOneOrList(parser, parseReplacement) : undefined;
  const rename = parser.accept('rename') ? parseOneOrList(parser, parseRenaming) : undefined;
  if (!exclude && !replace && !rename) return star;
  const result = { ...star, exclude, replace, rename };
  checkEachColumnOnce(parser, result);
  return result;
}

/** Tells `* EXCEPT (a)` from the set operation in `SELECT * EXCEPT (SELECT ...)`. */
function isExceptList(parser: Parser): boolean {
  return parser.token.key === 'except' && parser.peek().key === '(' && [',', ')', '.'].includes(parser.peek(3).key);
}

function parseOneOrList<T>(parser: Parser, parseItem: (parser: Parser) => T): T[] {
  return parser.is('(') ? parser.parenthesizedList(parseItem) : [parseItem(parser)];
}

function parseReplacement(parser: Parser): Expression {
  const expression = parseExpression(parser);
  parser.expect('as');
  return { ...expression, alias: parseName(parser) };
}

function parseRenaming(parser: Parser): { from: QualifiedName; to: string } {
  const from = parsePath(parser);
  parser.expect('as');
  return { from, to: parseNameOrString(parser) };
}

function checkEachColumnOnce(parser: Parser, star: Star): void {
  const mentions = [
    ...(star.exclude ?? []).map((path) => ({ list: 'EXCLUDE', path })),
    ...(star.replace ?? []).map(({ alias = '' }) => ({ list: 'REPLACE', path: [alias] })),
    ...(star.rename ?? []).map(({ from }) => ({ list: 'RENAME', path: from })),
  ];
  const byColumn = new Map<string, typeof mentions>();
  for (const mention of mentions) {
    const name = mention.path[mention.path.length - 1].toLowerCase();
    const earlier = byColumn.get(name) ?? [];
    const clash = earlier.find(({ path }) => mayBeSameColumn(path, mention.path));
    if (clash) {
      const place =
        clash.list === mention.list ? `twice in ${clash.list}` : `in both ${clash.list} and ${mention.list}`;
      parser.reject(`column "${mention.path.join('.')}" appears ${place}`, star.offset);
    }
    byColumn.set(name, [...earlier, mention]);
  }
}

/** `a` and `t.a` may be, where `s.a` and `t.a` are not. */
function mayBeSameColumn(first: QualifiedName, second: QualifiedName): boolean {
  const shared = Math.min(first.length, second.length);
  return first.slice(-shared).join('.').toLowerCase() === second.slice(-shared).join('.').toLowerCase();
}
