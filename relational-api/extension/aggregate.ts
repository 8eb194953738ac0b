import { SmewError } from '../../engine/errors/error.js';
import type { AggregateFunction, Aggregator } from '../../engine/functions/record.js';
import type { Value } from '../../engine/types/value.js';
import { FLAG } from '../options.js';
import type { Runner } from '../runner.js';
import { Boundary } from './boundary.js';
import type { AggregateDefinition } from './definitions.js';

const RULES = { returns: true, handlesNulls: FLAG, start: true, update: true, merge: true, finish: true } as const;

export function aggregateRecord(runner: Runner, definition: AggregateDefinition): AggregateFunction {
  const boundary = new Boundary(runner, definition, RULES);
  const returns = boundary.typeOf(definition.returns);
  const toValue = boundary.importer(returns);
  const stateFrom = (member: string): ((...values: unknown[]) => unknown) => {
    const call = boundary.guard(definition, member);
    return (...values) => {
      const state = call(...values);
      if (state !== undefined) return state;
      throw new SmewError('InvalidInput', `The ${member} function of ${definition.name} must return the state`);
    };
  };
  const start = stateFrom('start');
  const update = stateFrom('update');
  const finish = definition.finish ? boundary.guard(definition, 'finish') : (state: unknown) => state;
  const folding: Omit<Aggregator, 'merge'> = {
    start: () => start(),
    update: (state, ...values: Value[]) => update(state, ...boundary.argumentsOf(values)),
    finish: (state) => toValue(finish(state)),
  };
  const aggregator = definition.merge ? { ...folding, merge: stateFrom('merge') } : deferred(folding);
  const signature = {
    parameters: boundary.parameters,
    returns,
    handlesNulls: definition.handlesNulls,
    prepare: () => aggregator,
  };
  return { kind: 'aggregate', ...boundary.documentation, orderSensitive: true, signatures: [signature] };
}

/** States that cannot be merged are not made until a group is whole. */
function deferred({ start, update, finish }: Omit<Aggregator, 'merge'>): Aggregator<never[][]> {
  return {
    start: () => [],
    update(rows, ...values) {
      rows.push(values);
      return rows;
    },
    merge(rows, others) {
      for (const values of others) rows.push(values);
      return rows;
    },
    finish: (rows) => finish(rows.reduce((state, values) => update(state, ...values), start())),
  };
}
