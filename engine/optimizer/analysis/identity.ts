import type { BoundFunction } from '../../functions/record.js';
import type { AggregateCall, Expression } from '../../plan/expression.js';
import { childrenOf } from '../../plan/walk-expression.js';
import type { LogicalType } from '../../types/logical-type.js';
import { representationOf } from '../../types/representation.js';

/**
 * Text that two expressions share only if they compute the same thing. `known` keeps the keys of their parts, for a
 * caller that will ask for those too.
 */
export function expressionKey(expression: Expression, known?: Map<Expression, string>): string {
  if (expression.kind === 'column') return `#${expression.id}`;
  let key = known?.get(expression);
  if (key !== undefined) return key;
  const before = volatileCalls;
  key = `${headOf(expression)}(${childrenOf(expression)
    .map((child) => expressionKey(child, known))
    .join()})`;
  if (volatileCalls === before) known?.set(expression, key);
  return key;
}

let volatileCalls = 0;

/** The expressions without repeats, in their order. */
export function distinctExpressions(expressions: readonly Expression[]): readonly Expression[] {
  if (expressions.length < 2) return expressions;
  const distinct = new Map(expressions.map((expression) => [expressionKey(expression), expression]));
  return distinct.size === expressions.length ? expressions : [...distinct.values()];
}

/** Whether equal values are alike in every way. 0.0 and -0.0 are not, nor are a month and 30 days. */
export function hasOneFormPerValue({ type }: Expression): boolean {
  return ['integer', 'boolean', 'string'].includes(representationOf(type));
}

/** Text that two calls share only if they compute the same thing. */
export function callKey(call: AggregateCall): string {
  const order = call.orderBy?.map((key) => `${expressionKey(key.expression)} ${key.descending} ${key.nullsFirst}`);
  const filter = call.filter && expressionKey(call.filter);
  const values = call.arguments.map((each) => expressionKey(each));
  return [functionKey(call.function), values, call.distinct ?? false, filter, order].join(';');
}

function functionKey(bound: BoundFunction): string {
  // Two calls of a volatile function are never the same thing.
  if (bound.volatile) return `volatile${++volatileCalls}`;
  const local = bound.local ? serialOf(bound.local) : '';
  return `${bound.name}/${bound.overload}/${typeKey(bound.returns)}/${dataKey(bound.data)}/${local}`;
}

function headOf(expression: Expression): string {
  switch (expression.kind) {
    case 'constant':
      return `${typeKey(expression.type)} ${dataKey(expression.value)}`;
    case 'call':
      return functionKey(expression.function);
    case 'cast':
      return `cast ${typeKey(expression.type)} ${expression.lenient ?? false} ${expression.timeZone}`;
    case 'comparison':
      return expression.operator;
    case 'lambda':
      return `lambda ${expression.parameters.map(({ id }) => id).join()}`;
    case 'subquery':
      return `${expression.form} ${serialOf(expression.plan)}`;
    default:
      return expression.kind;
  }
}

function typeKey(type: LogicalType): string {
  return Object.keys(type).length === 1 ? type.id : JSON.stringify(type);
}

function dataKey(data: unknown): string {
  if (typeof data === 'string') return JSON.stringify(data);
  if (typeof data === 'function') return `@${serialOf(data)}`;
  if (typeof data !== 'object' || data === null) return Object.is(data, -0) ? '-0' : String(data);
  if (Array.isArray(data)) return `[${data.map(dataKey).join()}]`;
  if (data instanceof Uint8Array) return `<${data.join()}>`;
  return Object.getPrototypeOf(data) === Object.prototype ? dataKey(Object.entries(data)) : `@${serialOf(data)}`;
}

const serials = new WeakMap<object, number>();
let lastSerial = 0;

/** A number that stands for an object. */
export function serialOf(object: object): number {
  if (!serials.has(object)) serials.set(object, ++lastSerial);
  return serials.get(object) ?? 0;
}
