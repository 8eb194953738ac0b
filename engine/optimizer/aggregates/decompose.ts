import { required } from '../../errors/error.js';
import type { AggregateFunction, BoundFunction, ScalarFunction } from '../../functions/record.js';
import { builtins } from '../../functions/registry.js';
import { chooseSignature } from '../../functions/resolve.js';
import { constant, newColumn } from '../../plan/build.js';
import type { AggregateCall, Assignment, Column, Expression } from '../../plan/expression.js';
import { BIGINT, DOUBLE, HUGEINT, type LogicalType } from '../../types/logical-type.js';
import { callKey } from '../analysis/identity.js';
import { coalesce } from '../nodes.js';

/** Aggregates in terms of counts, sums and extremes, which can be computed for parts of a group and then combined. */
export interface Decomposition {
  readonly parts: readonly AggregateCall[];
  /** Gives the columns of the original calls from those of the parts, where a count of nothing may be NULL. */
  readonly results: readonly Assignment[];
}

/** `undefined` if any call needs all of a group's rows at once. */
export function decompose(calls: readonly AggregateCall[]): Decomposition | undefined {
  const parts = new Map<string, AggregateCall>();
  const results: Assignment[] = [];
  for (const call of calls) {
    const part = (bound: BoundFunction): Column => {
      const added = { ...call, function: bound, column: newColumn(bound.name, bound.returns) };
      const key = callKey(added);
      const kept = parts.get(key) ?? added;
      parts.set(key, kept);
      return kept.column;
    };
    const expression = call.distinct || call.orderBy?.length ? undefined : resultOf(call.function, part);
    if (!expression) return undefined;
    results.push({ column: call.column, expression });
  }
  return { parts: [...parts.values()], results };
}

/** The call that gives a part's column for a whole group, from its values for the pieces of the group. */
export function combining({ column, function: bound }: AggregateCall, pieces: Expression): AggregateCall {
  const adds = bound.primitive === 'count' || bound.primitive === 'sum';
  return { column, function: adds ? builtin('sum', [column.type], column.type) : bound, arguments: [pieces] };
}

function resultOf(bound: BoundFunction, part: (bound: BoundFunction) => Column): Expression | undefined {
  switch (bound.primitive) {
    case 'count':
      return coalesce(part(bound), constant(BIGINT, 0));
    case 'sum':
    case 'minimum':
    case 'maximum':
      return part(bound);
    case 'average': {
      // A DECIMAL's total is kept unscaled, so that the quotient is rounded once, exactly as `avg` rounds it.
      const [type] = bound.types;
      const total = part(builtin('sum', [type], type.id === 'DOUBLE' ? DOUBLE : HUGEINT));
      const count = toDouble(part(builtin('count', [type], BIGINT)));
      const units = type.id === 'DECIMAL' ? arithmetic('*', count, constant(DOUBLE, Number(`1e${type.scale}`))) : count;
      return arithmetic('/', toDouble(total), units);
    }
    default:
      return undefined;
  }
}

function toDouble(operand: Expression): Expression {
  return operand.type.id === 'DOUBLE' ? operand : { kind: 'cast', type: DOUBLE, operand };
}

function arithmetic(name: string, left: Expression, right: Expression): Expression {
  return { kind: 'call', type: DOUBLE, function: builtin(name, [DOUBLE, DOUBLE], DOUBLE), arguments: [left, right] };
}

/** A strict built-in that has a signature for exactly these types, and needs no data from binding. */
function builtin(name: string, types: readonly LogicalType[], returns: LogicalType): BoundFunction {
  const { signatures } = required(builtins.find(name), `The function ${name}`) as ScalarFunction | AggregateFunction;
  const { index } = chooseSignature(
    name,
    signatures,
    types.map((type) => ({ type })),
  );
  return { name, overload: index, types, returns, strict: true, primitive: signatures[index].primitive };
}
