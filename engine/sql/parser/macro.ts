import type { CreateMacro, CreateNode, MacroOverload, MacroParameter } from '../ast/index.js';
import { parseExpression } from './expression.js';
import { findDuplicate, isFunctionName, parseName } from './names.js';
import type { Parser } from './parser.js';
import { parseQuery } from './query.js';
import { parseTypeName } from './type-name.js';

export function parseCreateMacro(parser: Parser, head: CreateNode): CreateMacro {
  const overloads = parser.list(parseOverload);
  const odd = overloads.find(({ kind }) => kind !== overloads[0].kind);
  if (odd) parser.reject('the overloads of a macro must all be scalar or all be tables', odd.offset);
  return { kind: 'createMacro', ...head, overloads };
}

function parseOverload(parser: Parser): MacroOverload {
  const offset = parser.offset;
  parser.expect('(');
  const parameters = parser.accept(')') ? [] : parser.listUntil(')', parseParameter);
  const duplicate = findDuplicate(parameters.map(({ name }) => name));
  if (duplicate) parser.reject(`the macro has two parameters named "${duplicate}"`, offset);
  const late = parameters.find((parameter, index) => !parameter.default && index > 0 && parameters[index - 1].default);
  if (late)
    parser.reject(`parameter "${late.name}" needs a default, since it follows one that has a default`, late.offset);
  parser.expect('as');
  if (parser.accept('table')) return { kind: 'table', parameters, body: parseQuery(parser), offset };
  return { kind: 'scalar', parameters, body: parseExpression(parser), offset };
}

function parseParameter(parser: Parser): MacroParameter {
  const offset = parser.offset;
  const name = isFunctionName(parser.token) ? parser.advance().value : parseName(parser);
  const type = parser.token.kind === 'operator' || parser.is(',') || parser.is(')') ? undefined : parseTypeName(parser);
  return { name, type, default: parser.acceptOneOf(':=', '=>') && parseExpression(parser), offset };
}
