import { ANY, type ScalarFunction } from '../../engine/functions/record.js';
import { callbackError } from '../../engine/host/place.js';
import { nullableExporter, type ValueOptions } from '../../engine/host/value-out.js';
import { SmewError } from '../../engine/errors/error.js';
import type * as ast from '../../engine/sql/ast/index.js';
import { BOOLEAN } from '../../engine/types/logical-type.js';
import type { Value } from '../../engine/types/value.js';
import { callNode, STAR } from '../query/nodes.js';
import { checkSupervisor } from '../runner.js';

/** A condition that calls a user's closure with each row as an object. */
export function closureCondition(predicate: (row: never) => unknown, options: ValueOptions): ast.Call {
  const test = (row: unknown): boolean => {
    checkSupervisor();
    let answer: unknown;
    try {
      answer = predicate(row as never);
    } catch (error) {
      throw callbackError("The filter's closure", error);
    }
    if (typeof (answer as PromiseLike<unknown> | undefined)?.then !== 'function') return Boolean(answer);
    throw new SmewError('InvalidInput', "The filter's closure returned a promise; it must answer at once");
  };
  const record: ScalarFunction = {
    kind: 'scalar',
    name: 'closure',
    description: "Calls a filter's closure.",
    example: '',
    volatile: true,
    signatures: [
      {
        parameters: { row: ANY },
        returns: BOOLEAN,
        bind: ({ types, session }) => {
          const toObject = nullableExporter(types[0], { ...options, timeZone: session.timeZone });
          return { evaluate: (row: Value) => test(toObject(row)) };
        },
      },
    ],
  };
  const row = callNode('struct_pack', callNode('unpack', { ...STAR, columns: true }));
  return Object.assign(callNode(record.name, row), { record });
}
