import { SmewError } from '../../engine/errors/error.js';
import type { Evaluate, ScalarFunction } from '../../engine/functions/record.js';
import type { Value } from '../../engine/types/value.js';
import { FLAG } from '../options.js';
import type { Runner } from '../runner.js';
import { Boundary } from './boundary.js';
import type { FunctionDefinition } from './definitions.js';

const RULES = { returns: true, handlesNulls: FLAG, volatile: FLAG, evaluate: true, evaluateBatch: true } as const;

export function scalarRecord(runner: Runner, definition: FunctionDefinition): ScalarFunction {
  const boundary = new Boundary(runner, definition, RULES);
  const returns = boundary.typeOf(definition.returns);
  const toValue = boundary.importer(returns);
  const evaluate = (definition.evaluateBatch ? byBatch : byRow)(boundary, definition, toValue);
  const signature = { parameters: boundary.parameters, returns, handlesNulls: definition.handlesNulls, evaluate };
  return { kind: 'scalar', ...boundary.documentation, volatile: definition.volatile, signatures: [signature] };
}

function byRow(boundary: Boundary, definition: FunctionDefinition, toValue: (result: unknown) => Value): Evaluate {
  const evaluate = boundary.guard(definition, 'evaluate');
  return (...values: Value[]) => toValue(evaluate(...boundary.argumentsOf(values)));
}

function byBatch(boundary: Boundary, definition: FunctionDefinition, toValue: (result: unknown) => Value): Evaluate {
  const { name } = definition;
  if (definition.evaluate || definition.parameters.length === 0) {
    throw new SmewError('InvalidInput', `${name} has evaluateBatch, so it needs a parameter and may not have evaluate`);
  }
  const evaluateBatch = boundary.guard<ArrayLike<unknown> | undefined>(definition, 'evaluateBatch');
  const batch = (columns: readonly (readonly Value[])[], count: number): Value[] => {
    const results = evaluateBatch(...columns.map((values, i) => values.slice(0, count).map(boundary.exporters[i])));
    if (results?.length === count) return Array.from(results, toValue);
    throw new SmewError(
      'InvalidInput',
      `${name} must give one value for each of ${count} rows, but gave ${results?.length ?? 'no array'}`,
    );
  };
  return Object.assign(
    (...values: Value[]) =>
      batch(
        values.map((value) => [value]),
        1,
      )[0],
    { batch },
  );
}
