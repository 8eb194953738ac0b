import type { CallableAggregator } from '../functions/implement.js';
import type { BoundFunction } from '../functions/record.js';
import type { Column, Expression } from '../plan/expression.js';
import { anyNull } from './code.js';
import { type Emitter, orNull } from './emitter.js';
import { FusedLoop } from './fused-loop.js';

export interface AggregatorTarget {
  readonly aggregator: CallableAggregator;
  readonly states: unknown[];
  groups: Int32Array;
}

/** One loop that computes an aggregate's arguments and passes them to its aggregator, which V8 can then inline. */
export function aggregatorLoop(
  call: BoundFunction,
  parameters: readonly Expression[],
  columns: readonly Column[],
  target: AggregatorTarget,
): FusedLoop<void> {
  const write = (emitter: Emitter): void => {
    const { code } = emitter;
    const operands = parameters.map((parameter) => emitter.value(parameter));
    const skip = call.strict ? anyNull(operands) : undefined;
    const aggregator = code.hoist('aggregator', 'target.aggregator');
    const state = `${code.hoist('states', 'target.states')}[${code.input('groups', Int32Array, 'target.groups')}[i]]`;
    const values = operands.map((operand) => (call.strict ? operand.value : orNull(operand)));
    code.traits.push(`${call.name}#${call.overload}`);
    code.block(skip ? `if (!${skip})` : '', () => {
      const before = code.define('state', state);
      const after = code.define('state', `${aggregator}.update(${[before, ...values].join(', ')})`);
      // Most states change in place, and storing an object costs a write barrier.
      code.line(`if (typeof ${after} !== 'object' || ${after} !== ${before}) ${state} = ${after};`);
    });
  };
  return new FusedLoop(parameters, columns, {
    write,
    target: () => target,
    resumes: true,
    callsOut: call.local !== undefined,
  });
}
