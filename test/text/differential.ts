// Calls one signature of a function, or one cast, here and in DuckDB, and reports where the two differ.

import '../../engine/builtins.js';
import { castFunction } from '../../engine/casts/cast.js';
import { formatter } from '../../engine/casts/format.js';
import { SmewError } from '../../engine/errors/error.js';
import { implementScalar } from '../../engine/functions/implement.js';
import { builtins } from '../../engine/functions/registry.js';
import { resolveCall } from '../../engine/functions/resolve.js';
import { VARCHAR } from '../../engine/types/logical-type.js';
import { typeToString } from '../../engine/types/name.js';
import { openOracle } from '../support/oracle.js';

/** How many times over to run each comparison; raise it for a long run by hand. */
export const ROUNDS = Number(process.env.ROUNDS ?? 1);

export function seeded(seed) {
  const next = () => (seed = (seed * 48_271) % 0x7fffffff) / 0x7fffffff;
  const below = (limit) => Math.floor(next() * limit);
  const pick = (choices) => choices[below(choices.length)];
  const join = (choices, most) => Array.from({ length: below(most + 1) }, () => pick(choices)).join('');
  return { below, pick, join };
}

const literal = ({ type, text }) => `'${text.replaceAll("'", "''")}'::${typeToString(type)}`;

function attempt(compute) {
  try {
    return compute();
  } catch (error) {
    if (error instanceof SmewError) return 'error';
    throw error;
  }
}

export async function openComparison(timeZone = 'UTC') {
  const { connection } = await openOracle();
  await connection.run(`SET TimeZone = '${timeZone}'`);
  const differences = [];
  const valueOf = ({ type, text }) => castFunction(VARCHAR, type, { timeZone })(text);
  const show = (type, value) => (value === null ? null : formatter(type, timeZone)(value));

  async function compare(sql, compute) {
    const expected = await connection.runAndReadAll(`SELECT (${sql})::VARCHAR`).then(
      (reader) => reader.getRows()[0][0],
      () => 'error',
    );
    const actual = attempt(compute);
    // DuckDB adds up the seconds of a TIMESTAMPTZ in two steps, and so rounds twice.
    const isClose = sql.startsWith('"epoch"') && Math.abs(actual - expected) <= Math.abs(expected) * 1e-15 + 1e-15;
    if (actual !== expected && !isClose)
      differences.push(`${sql}: ${JSON.stringify(actual)}, not ${JSON.stringify(expected)}`);
  }

  const cast = (operand, to) =>
    compare(`${literal(operand)}::${typeToString(to)}`, () =>
      show(to, castFunction(operand.type, to, { timeZone })(valueOf(operand))),
    );

  const call = (name, ...operands) =>
    compare(`"${name}"(${operands.map(literal).join(', ')})`, () => {
      const values = operands.map(valueOf);
      const site = operands.map(({ type }, i) => ({ type, constant: () => values[i] }));
      const { function: bound } = resolveCall(builtins.find(name), site, { timeZone, now: Date.now() * 1000 });
      const converted = values.map((value, i) => castFunction(operands[i].type, bound.types[i], { timeZone })(value));
      return show(bound.returns, implementScalar(bound)(...converted));
    });

  return { cast, call, differences };
}

export const text = (value) => ({ type: VARCHAR, text: value });
