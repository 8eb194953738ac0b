import { commonType } from '../../casts/implicit.js';
import { SmewError } from '../../errors/error.js';
import { BIGINT, BOOLEAN, listType, type LogicalType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { ANY, type Binding, type CallSite, type FunctionRecord, type Lambda, LAMBDA, listOf } from '../record.js';
import { ALWAYS_NULL, elementType, type List } from './arguments.js';

/** Binds the second argument to the given parameters, and to the element's position if it declares one more. */
function bindLambda(call: CallSite, parameters: readonly LogicalType[], returns?: LogicalType): LogicalType {
  const count = call.arguments[1].parameterCount ?? parameters.length;
  if (count < parameters.length || count > parameters.length + 1) {
    const allowed = `${parameters.length} or ${parameters.length + 1}`;
    throw new SmewError('Binder', `The lambda of ${call.name} takes ${allowed} parameters, but has ${count}`);
  }
  return call.bindLambda(1, [...parameters, BIGINT].slice(0, count), returns);
}

function bindTransform(call: CallSite): Binding {
  const element = bindLambda(call, [elementType(call.types[0])]);
  return call.arguments[0].type.id === 'NULL' ? ALWAYS_NULL : { returns: listType(element) };
}

function bindFilter(call: CallSite): Binding {
  bindLambda(call, [elementType(call.types[0])], BOOLEAN);
  return call.arguments[0].type.id === 'NULL' ? ALWAYS_NULL : { returns: call.types[0] };
}

function bindReduce(call: CallSite): Binding {
  const type = commonType([elementType(call.types[0]), ...call.types.slice(2)].map((each) => ({ type: each })));
  if (!type) throw new SmewError('Binder', "The initial value and the list's elements must have a common type");
  const hasNoList = call.arguments[0].type.id === 'NULL';
  bindLambda(call, [type, type], hasNoList ? undefined : type);
  if (hasNoList) return ALWAYS_NULL;
  return { returns: type, types: call.types.map((given, i) => [listType(type), given, type][i]) };
}

function reduce(list: List | null, step: Lambda, initial?: Value): Value {
  if (list === null) return null;
  const next = (accumulated: Value, element: Value, i: number): Value => step(accumulated, element, i + 1);
  if (initial !== undefined) return list.reduce(next, initial);
  if (list.length > 0) return list.reduce(next);
  throw new SmewError('InvalidInput', 'Cannot perform list_reduce on an empty list; give it an initial value');
}

const reducing = { returns: ANY, handlesNulls: true, bind: bindReduce, evaluate: reduce };

export const lambdaFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'list_transform',
    aliases: ['list_apply', 'array_transform', 'array_apply', 'apply'],
    description: "The lambda's result for each element; a second parameter gets the element's position.",
    example: 'list_transform([4, 5, 6], lambda x, i: x * i)',
    signatures: [
      {
        parameters: { list: listOf(ANY), lambda: LAMBDA },
        returns: listOf(ANY),
        handlesNulls: true,
        bind: bindTransform,
        evaluate: (list: List | null, transform: Lambda) => list && list.map((element, i) => transform(element, i + 1)),
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'list_filter',
    aliases: ['array_filter', 'filter'],
    description: "The elements for which the lambda is true; a second parameter gets the element's position.",
    example: 'list_filter([4, 5, 6], lambda x: x > 4)',
    signatures: [
      {
        parameters: { list: listOf(ANY), lambda: LAMBDA },
        returns: listOf(ANY),
        handlesNulls: true,
        bind: bindFilter,
        evaluate: (list: List | null, test: Lambda) => list && list.filter((element, i) => test(element, i + 1)),
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'list_reduce',
    aliases: ['array_reduce', 'reduce'],
    description:
      'Folds a list from the left; the lambda gets the result so far, an element and optionally its position.',
    example: 'list_reduce([4, 5, 6], lambda total, x: total + x, 100)',
    signatures: [
      { ...reducing, parameters: { list: listOf(ANY), lambda: LAMBDA } },
      { ...reducing, parameters: { list: listOf(ANY), lambda: LAMBDA, initial: ANY } },
    ],
  },
];
