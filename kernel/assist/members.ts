// Finds what an expression stands for by looking only: no getter, proxy or function of the user's is ever run.
import { types } from 'node:util';
import { Chart } from '../../relational-api/chart/chart.js';
import { Connection } from '../../relational-api/connection.js';
import { Expression } from '../../relational-api/expression/expression.js';
import { col, fn, lit, sql } from '../../relational-api/index.js';
import { Relation } from '../../relational-api/relation/relation.js';
import { Result } from '../../relational-api/result/result.js';
import type { Variables } from '../cells/variables.js';

const GROUPING = { aggregate: Relation.prototype.aggregate };
const { prototype: relation } = Relation;
const { prototype: connection } = Connection;

/** For Smew's own functions, an object with the members of what they give. */
const RETURNS = new Map<unknown, object>([
  ...Object.getOwnPropertyNames(relation)
    .filter((name) => name !== 'pipe' && name !== 'constructor')
    .map((name) => [memberOf(relation, name), relation] as const),
  ...[connection.sql, connection.from, connection.table].map((method) => [method, relation] as const),
  ...[col, lit, sql, relation.col, ...Object.values(fn)].map((builder) => [builder, Expression.prototype] as const),
  ...[connection.run, relation.execute].map((method) => [method, Result.prototype] as const),
  ...[relation.toObjects, relation.toRows].map((method) => [method, Array.prototype] as const),
  [relation.groupBy, GROUPING],
  [relation.plot, Chart.prototype],
]);

export const NAME_AT_END = /[\p{L}\p{N}_$]*$/u;
const OPENERS: Readonly<Record<string, string>> = { ')': '(', ']': '[' };
/** Nothing longer is searched for the start of an expression. */
const LOOK_BACK = 2000;

/** The value of the chain of names, members and calls that the text ends with, or a stand-in that has its members. */
export function valueAtEnd(whole: string, variables: Variables): unknown {
  const text = whole.slice(-LOOK_BACK).trimEnd().replace(/!$/, '');
  const last = text.at(-1) ?? '';
  if (last === "'" || last === '"') return '';
  if (last === '`' || last in OPENERS) {
    const start = last === '`' ? text.lastIndexOf('`', text.length - 2) : openerOf(text);
    if (start < 0) return undefined;
    const head = text.slice(0, start).replace(/\?\.$/, '');
    if (!/[\p{L}\p{N}_$)\]]$/u.test(head))
      return { '`': '', ']': [] }[last] ?? valueAtEnd(text.slice(start + 1, -1), variables);
    const owner = valueAtEnd(head, variables);
    if (last !== ']') return RETURNS.get(owner) ?? (isMethodOfExpression(owner) ? Expression.prototype : undefined);
    const key = /^\s*(?:(\d+)|'([^']*)'|"([^"]*)")\s*$/.exec(text.slice(start + 1, -1));
    return key ? memberOf(owner, key.slice(1).join('')) : undefined;
  }
  const name = NAME_AT_END.exec(text)?.[0] ?? '';
  const owner = ownerText(text.slice(0, text.length - name.length));
  if (owner !== undefined) return memberOf(valueAtEnd(owner, variables), name);
  if (variables.has(name)) return variables.get(name);
  // Node defines some of its own globals with getters.
  return variables.isBuiltIn(name) ? Reflect.get(globalThis, name) : undefined;
}

/** For text that ends with the dot before a member's name, what comes before the dot. */
export function ownerText(text: string): string | undefined {
  const trimmed = text.trimEnd();
  return trimmed.endsWith('.') && !trimmed.endsWith('...')
    ? trimmed.slice(0, trimmed.endsWith('?.') ? -2 : -1)
    : undefined;
}

/** An object and its prototypes, up to the first proxy. */
export function lineageOf(value: unknown): object[] {
  const lineage: object[] = [];
  let owner: object | null = value === undefined || value === null ? null : Object(value);
  for (; owner && !types.isProxy(owner); owner = Object.getPrototypeOf(owner)) lineage.push(owner);
  return lineage;
}

export function memberOf(value: unknown, name: string): unknown {
  const owner = lineageOf(value).find((each) => Object.hasOwn(each, name));
  return owner && Object.getOwnPropertyDescriptor(owner, name)?.value;
}

/** Where the bracket opens that the text's last character closes. */
function openerOf(text: string): number {
  const closer = text[text.length - 1];
  for (let depth = 0, index = text.length - 1; index >= 0; index--) {
    if (text[index] === closer) depth++;
    else if (text[index] === OPENERS[closer] && --depth === 0) return index;
  }
  return -1;
}

function isMethodOfExpression(value: unknown): boolean {
  const { prototype } = Expression;
  return (
    value !== undefined && Object.getOwnPropertyNames(prototype).some((name) => memberOf(prototype, name) === value)
  );
}
