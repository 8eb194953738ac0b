import { notImplemented } from '../../errors/error.js';
import type {
  ColumnDefinition,
  Constraint,
  CreateNode,
  CreateTable,
  CreateTableAs,
  Expression,
  TypeName,
} from '../ast/index.js';
import { someExpression } from '../walk.js';
import {
  acceptConstraintName,
  parseColumnConstraint,
  parseTableConstraint,
  startsTableConstraint,
} from './constraint.js';
import { parseExpression, parseRestrictedExpression } from './expression.js';
import { parseName, parseNameOrString, parseOptionalNameList, parseCollation } from './names.js';
import { selectAll } from './nodes.js';
import type { Parser } from './parser.js';
import { parseQuery } from './query.js';
import { parseTypeName } from './type-name.js';

export function parseCreateTable(parser: Parser, head: CreateNode): CreateTable | CreateTableAs {
  if (!parser.is('(') || parser.afterParentheses(0).key === 'as') return parseCreateTableAs(parser, head);
  const columns: ColumnDefinition[] = [];
  const constraints: Constraint[] = [];
  parser.parenthesizedList(() => {
    if (startsTableConstraint(parser)) constraints.push(parseTableConstraint(parser));
    else columns.push(parseColumnDefinition(parser, parser.offset, parseNameOrString(parser), constraints));
  });
  if (columns.length === 0) parser.reject('a table needs at least one column', head.offset);
  const [, second] = constraints.filter(({ kind }) => kind === 'primaryKey');
  if (second)
    parser.reject('a table can have only one primary key; write PRIMARY KEY (a, b) for several columns', second.offset);
  parseTableOptions(parser);
  return { kind: 'createTable', ...head, columns, constraints };
}

function parseCreateTableAs(parser: Parser, head: CreateNode): CreateTableAs {
  const columnAliases = parseOptionalNameList(parser);
  parseTableOptions(parser);
  parser.expect('as');
  const query = parseQuery(parser);
  const isEmpty = parser.acceptPair('with', 'no');
  if (isEmpty || parser.accept('with')) parser.expect('data');
  if (!isEmpty) return { kind: 'createTableAs', ...head, columnAliases, query };
  const source = selectAll({ kind: 'subquery', query, offset: query.offset });
  return {
    kind: 'createTableAs',
    ...head,
    columnAliases,
    query: { ...source, limit: { count: { kind: 'number', text: '0' } } },
  };
}

/** Rows always outlive a commit, so that is the one option that can be asked for. */
function parseTableOptions(parser: Parser): void {
  const { key, start } = parser.token;
  if (key === 'partitioned' || key === 'sorted') throw notImplemented(`A table ${key.toUpperCase()} BY`, start);
  if (key === 'with') throw notImplemented('A table WITH options', start);
  if (!parser.acceptPhrase('on', 'commit')) return;
  if (!parser.acceptPhrase('preserve', 'rows')) throw notImplemented('ON COMMIT other than PRESERVE ROWS', start);
}

/** What follows a column's name. Its constraints are added to `constraints`. */
export function parseColumnDefinition(
  parser: Parser,
  offset: number,
  name: string,
  constraints: Constraint[],
): ColumnDefinition {
  const isUntyped = parser.is('as') || (parser.is('generated') && parser.peek().key === 'always');
  let type = isUntyped ? undefined : parseTypeName(parser);
  const generated = parseGenerated(parser);
  let defaultValue: Expression | undefined;
  let compression: string | undefined;
  for (;;) {
    const start = parser.offset;
    const constraintName = acceptConstraintName(parser);
    if (parser.accept('default')) {
      if (defaultValue || generated) parser.reject(`column "${name}" already has a default or is generated`, start);
      defaultValue = parseRestrictedExpression(parser);
    } else if (parser.accept('collate')) {
      type = withCollation(parser, generated ? undefined : type, start);
    } else if (parser.acceptPhrase('using', 'compression')) {
      compression = parseName(parser);
    } else if (!parser.accept('null')) {
      const constraint = parseColumnConstraint(parser, name);
      if (constraint) constraints.push({ ...constraint, name: constraintName });
      else if (constraintName) parser.fail();
      else return { name, type, default: defaultValue, generated, compression, offset };
    }
  }
}

function parseGenerated(parser: Parser): Expression | undefined {
  if (!parser.acceptPhrase('generated', 'always', 'as') && !parser.accept('as')) return undefined;
  if (parser.token.key === 'identity') throw notImplemented('An identity column', parser.offset);
  const expression = parser.parenthesized(parseExpression);
  if (someExpression(expression, (node) => 'query' in node)) {
    parser.reject('a generated column cannot contain a subquery', expression.offset);
  }
  if (parser.token.key === 'stored')
    parser.reject('a generated column is computed when it is read; write VIRTUAL instead of STORED');
  parser.accept('virtual');
  return expression;
}

function withCollation(parser: Parser, type: TypeName | undefined, offset: number): TypeName {
  if (type?.kind !== 'named')
    return parser.reject('only a VARCHAR column that is not generated can have a collation', offset);
  return { ...type, collation: parseCollation(parser) };
}
