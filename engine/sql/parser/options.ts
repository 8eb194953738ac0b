import type { Expression, StatementOption } from '../ast/index.js';
import { parseExpression } from './expression.js';
import { findDuplicate, isName, parseLabelOrString } from './names.js';
import { column } from './nodes.js';
import type { Parser } from './parser.js';
import { startsExpression } from './primary.js';

/** `(name [value], ...)`, if there is one. */
export function parseOptionList(parser: Parser): StatementOption[] {
  const offset = parser.offset;
  if (!parser.accept('(') || parser.accept(')')) return [];
  const options = parser.listUntil(')', parseOption);
  const duplicate = findDuplicate(options.map(({ name }) => name));
  if (duplicate) parser.reject(`the option "${duplicate}" is given twice`, offset);
  return options;
}

function parseOption(parser: Parser): StatementOption {
  const offset = parser.offset;
  const name = parseLabelOrString(parser);
  parser.accept('=');
  return { name, value: parser.is(',') || parser.is(')') ? undefined : parseOptionValue(parser), offset };
}

/** An expression, or a keyword such as ON that could not be one. */
export function parseOptionValue(parser: Parser): Expression {
  const { token } = parser;
  const isWord = token.kind === 'keyword' && !isName(token) && parser.peek().key !== '(';
  const isBareKeyword = isWord && (token.category === 'type_function' || !startsExpression(token));
  return isBareKeyword ? column(parser.advance().value, token.start) : parseExpression(parser);
}
