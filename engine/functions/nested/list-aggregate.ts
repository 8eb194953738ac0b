import { SmewError } from '../../errors/error.js';
import { didYouMean } from '../../errors/suggest.js';
import { listType, VARCHAR } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { implementAggregate } from '../implement.js';
import {
  ANY,
  type Binding,
  type BoundFunction,
  type CallSite,
  type Evaluate,
  type FunctionRecord,
  listOf,
} from '../record.js';
import { builtins } from '../registry.js';
import { resolveCall } from '../resolve.js';
import { ALWAYS_NULL, constantArgument, elementType, type List } from './arguments.js';

/** The aggregates that have a shorthand, such as `list_sum`. */
const SHORTHANDS = [
  ...['any_value', 'approx_count_distinct', 'avg', 'bit_and', 'bit_or', 'bit_xor', 'bool_and', 'bool_or', 'count'],
  ...['entropy', 'first', 'histogram', 'kurtosis', 'kurtosis_pop', 'last', 'mad', 'max', 'median', 'min', 'mode'],
  ...['product', 'sem', 'skewness', 'stddev_pop', 'stddev_samp', 'string_agg', 'sum', 'var_pop', 'var_samp'],
];

/** The data is the bound call of the aggregate, on an element and the further arguments. */
function bindAggregate(call: CallSite): Binding {
  const name = constantArgument(call, 1, VARCHAR, 'aggregate name') as string | null;
  if (name === null) return ALWAYS_NULL;
  const record = builtins.find(name);
  if (record?.kind !== 'aggregate') {
    const aggregates = [...builtins.names()].filter((each) => builtins.find(each)?.kind === 'aggregate');
    throw new SmewError('Catalog', `"${name}" is not a built-in aggregate function${didYouMean(name, aggregates)}`);
  }
  const element = { type: elementType(call.types[0]), constant: () => undefined };
  const aggregate = resolveCall(record, [element, ...call.arguments.slice(2)], call.session).function;
  const [first, ...further] = aggregate.types;
  return { types: [listType(first), VARCHAR, ...further], returns: aggregate.returns, data: aggregate };
}

function prepareAggregate(call: BoundFunction): Evaluate {
  const aggregate = call.data as BoundFunction;
  const aggregator = implementAggregate(aggregate);
  if (call.types.length === 2) {
    // Spreading even an empty list into each update would double its cost.
    return (list: List) => {
      let state = aggregator.start();
      for (const element of list) if (element !== null || !aggregate.strict) state = aggregator.update(state, element);
      return aggregator.finish(state);
    };
  }
  return (list: List, _name: string, ...further: Value[]) => {
    let state = aggregator.start();
    for (const element of list) {
      if (element !== null || !aggregate.strict) state = aggregator.update(state, element, ...further);
    }
    return aggregator.finish(state);
  };
}

export const listAggregateFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'list_aggregate',
    aliases: ['list_aggr', 'array_aggregate', 'array_aggr', 'aggregate'],
    description: 'Runs the named aggregate over the elements of a list, with any further arguments.',
    example: "list_aggregate([4, 5, 6], 'string_agg', '-')",
    signatures: [
      {
        parameters: { list: listOf(ANY), name: VARCHAR },
        rest: ANY,
        returns: ANY,
        bind: bindAggregate,
        prepare: prepareAggregate,
      },
    ],
  },
  ...SHORTHANDS.map((name): FunctionRecord => ({
    kind: 'macro',
    name: `list_${name}`,
    description: `The aggregate \`${name}\` over the elements of a list.`,
    example: `list_${name}(${name.startsWith('bool') ? '[true, false]' : '[4, 5, 5, 9]'})`,
    definition: `(l) AS list_aggregate(l, '${name}')`,
  })),
];
