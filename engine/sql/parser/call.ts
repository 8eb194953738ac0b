import type { Call, Expression, OrderItem, QualifiedName } from '../ast/index.js';
import { isWholeStar } from '../ast/index.js';
import { parseExpression } from './expression.js';
import { isLabel } from './names.js';
import { castTo } from './nodes.js';
import { parseOptionalOrderBy } from './order.js';
import type { Parser } from './parser.js';
import { parseOver } from './window.js';

interface Callee {
  readonly name: string;
  readonly qualifier?: QualifiedName;
  /** The `x` of `(x).f()`. */
  readonly receiver?: Expression;
  readonly offset: number;
}

const ORDERED_AGGREGATES = new Map([
  ['percentile_cont', { name: 'quantile_cont', argumentCount: 1 }],
  ['percentile_disc', { name: 'quantile_disc', argumentCount: 1 }],
  ['mode', { name: 'mode', argumentCount: 0 }],
]);

/** A call from its opening parenthesis on, with the clauses of aggregates and windows. */
export function parseCall(parser: Parser, { name, qualifier, receiver, offset }: Callee): Expression {
  parser.expect('(');
  const distinct = parser.acceptOneOf('distinct', 'all') === 'distinct';
  const written = !distinct && (parser.is(')') || parser.is('order')) ? [] : parser.list(parseArgument);
  const orderBy = parseOptionalOrderBy(parser);
  const nulls = parser.acceptOneOf('ignore', 'respect');
  if (nulls) parser.expect('nulls');
  parser.expect(')');

  const isStarOnly = written.length === 1 && isWholeStar(written[0]) && !written[0].columns && !distinct && !orderBy;
  const args = receiver ? [receiver, ...written] : isStarOnly ? [] : written;
  let node: Call = { kind: 'call', name, qualifier, args, distinct, orderBy, nulls, offset };
  if (parser.acceptPhrase('within', 'group'))
    node = withinGroup(parser, node, parser.parenthesized(parseOptionalOrderBy));
  if (parser.acceptPair('filter', '(')) {
    parser.accept('where');
    node = { ...node, filter: parseExpression(parser) };
    parser.expect(')');
  }
  if (parser.accept('export_state')) node = { ...node, exportState: true };
  if (parser.accept('over')) node = { ...node, over: parseOver(parser) };
  if (nulls && !node.over) parser.reject(`${nulls.toUpperCase()} NULLS needs a window function with OVER`, offset);
  return desugar(parser, node, offset);
}

/** `value`, `name := value` or `name => value` */
export function parseArgument(parser: Parser): Expression {
  const { key } = parser.peek();
  if ((key !== ':=' && key !== '=>') || !isLabel(parser.token)) return parseExpression(parser);
  const alias = parser.advance().value;
  parser.advance();
  return { ...parseExpression(parser), alias };
}

/** `()` or `(argument, ...)` */
export function parseArguments(parser: Parser): Expression[] {
  parser.expect('(');
  const args = parser.is(')') ? [] : parser.list(parseArgument);
  parser.expect(')');
  return args;
}

function withinGroup(parser: Parser, node: Call, orderBy: OrderItem[] | undefined): Call {
  const { name, offset } = node;
  const aggregate = ORDERED_AGGREGATES.get(name.toLowerCase());
  if (!aggregate) parser.reject(`${name} does not take WITHIN GROUP; write ${name}(... ORDER BY ...)`, offset);
  if (orderBy?.length !== 1) parser.reject('WITHIN GROUP takes an ORDER BY with exactly one key', offset);
  if (node.orderBy || node.distinct) parser.reject('WITHIN GROUP cannot go with DISTINCT or another ORDER BY', offset);
  if (node.args.length !== aggregate.argumentCount) {
    parser.reject(
      `${name} takes ${aggregate.argumentCount ? 'one argument' : 'no argument'} before WITHIN GROUP`,
      offset,
    );
  }
  return { ...node, name: aggregate.name, orderBy, withinGroup: true };
}

function desugar(parser: Parser, node: Call, offset: number): Expression {
  const name = node.name.toLowerCase();
  const isBuiltIn = !node.qualifier || node.qualifier.join('.').toLowerCase() === 'main';
  if (!isBuiltIn) return node;
  const { args } = node;
  if (name === 'count' && args.length === 0) return { ...node, name: 'count_star' };
  if (node.over || node.distinct || node.orderBy || node.filter || node.exportState) return node;
  switch (name) {
    case 'if':
      if (args.length !== 3) parser.reject('IF takes three arguments: a condition and two results', offset);
      return { kind: 'case', branches: [{ when: args[0], result: args[1] }], otherwise: args[2], offset };
    case 'ifnull':
      if (args.length !== 2) parser.reject(`IFNULL takes two arguments, not ${args.length}`, offset);
      return { ...node, name: 'coalesce', qualifier: undefined };
    case 'date':
      if (args.length !== 1) parser.reject(`DATE takes one argument, not ${args.length}`, offset);
      return castTo('DATE', args[0], offset);
    case 'try':
    case 'unpack':
      if (args.length !== 1) parser.reject(`${name.toUpperCase()} takes one argument, not ${args.length}`, offset);
      return { ...node, name };
    default:
      return node;
  }
}
