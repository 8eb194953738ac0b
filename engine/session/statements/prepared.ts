import { bindConstant } from '../../binder/index.js';
import { SmewError } from '../../errors/error.js';
import { didYouMean } from '../../errors/suggest.js';
import type * as ast from '../../sql/ast/index.js';
import { NULL } from '../../types/logical-type.js';
import type { TypedValue } from '../../types/value.js';
import type { Attempt } from '../attempt.js';
import type { Planned, Planner } from '../planned.js';

/** Keeps the statement's syntax: each EXECUTE binds it afresh, for the catalog and the values that it then has. */
export function prepare(statement: ast.Prepare, attempt: Attempt, plan: Planner): void {
  attempt.parameter = () => ({ type: NULL, value: null });
  try {
    plan(statement.statement, attempt);
  } catch (error) {
    // Any other error may come from the NULLs that stand in for the parameters.
    const isCertain = error instanceof SmewError && error.kind === 'Catalog';
    if (isCertain || statement.parameters.length === 0) throw error;
  }
  attempt.facts.prepared.set(statement.name.toLowerCase(), statement);
}

export function planExecute({ name, args, offset }: ast.Execute, attempt: Attempt, plan: Planner): Planned {
  const { prepared } = attempt.facts;
  const found = prepared.get(name.toLowerCase());
  if (!found) {
    throw new SmewError('Binder', `Prepared statement "${name}" does not exist${didYouMean(name, prepared.keys())}`, {
      offset,
    });
  }
  const values = new Map<string, TypedValue>(
    args.map((argument, i) => [
      argument.alias?.toLowerCase() ?? String(i + 1),
      bindConstant(argument, attempt.names, 'EXECUTE'),
    ]),
  );
  const wanted = found.parameters.map((parameter) => parameter.toLowerCase());
  const missing = wanted.filter((parameter) => !values.has(parameter));
  const excess = [...values.keys()].filter((parameter) => !wanted.includes(parameter));
  if (missing.length > 0 || excess.length > 0) {
    const problem = missing.length > 0 ? `needs a value for $${missing.join(', $')}` : `has no $${excess.join(', $')}`;
    throw new SmewError('InvalidInput', `Prepared statement "${found.name}" ${problem}`, { offset });
  }
  attempt.parameter = (parameter) => values.get(parameter.toLowerCase());
  attempt.host.notice(found.statement);
  try {
    return plan(found.statement, attempt);
  } catch (error) {
    // Its place is in the text of the PREPARE, which is not the text at hand.
    if (error instanceof SmewError) error.offset = offset;
    throw error;
  }
}

export function deallocate({ name }: ast.Deallocate, attempt: Attempt): void {
  attempt.facts.prepared.delete(name.toLowerCase());
}
