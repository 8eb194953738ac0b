import { type Operand, totalCost } from '../casts/cost.js';
import { commonType } from '../casts/implicit.js';
import { SmewError } from '../errors/error.js';
import type { LogicalType } from '../types/logical-type.js';
import { typeToString } from '../types/name.js';
import type { Signature, TypePattern } from './record.js';
import { collectTemplateUses, parameterType, patternCost, patternToString, type Templates } from './resolve-pattern.js';

export type Overload = Pick<Signature, 'parameters' | 'rest' | 'takesNames'>;

export interface CallArgument extends Operand {
  readonly name?: string;
}

/** An overload that fits a call. */
export interface Match {
  readonly index: number;
  /** For each parameter, the position at which its argument was written; absent when they are in order. */
  readonly order?: number[];
  /** In the order of the parameters, as `patterns` are. */
  readonly operands: readonly CallArgument[];
  readonly patterns: readonly TypePattern[];
}

/** The overloads that fit at the lowest cost: one, or several that tie. Raises an error when none fits. */
export function cheapestMatches(name: string, overloads: readonly Overload[], call: readonly CallArgument[]): Match[] {
  let matches: Match[] = [];
  let lowest = Infinity;
  for (const [index, overload] of overloads.entries()) {
    const match = arrange(index, overload, call);
    const cost = match && totalCost(match.operands.map((operand, i) => patternCost(operand, match.patterns[i])));
    if (!match || cost === undefined || cost > lowest) continue;
    if (cost < lowest) matches = [];
    lowest = cost;
    matches.push(match);
  }
  if (matches.length > 0) return matches;
  throw new SmewError(
    'Binder',
    `No function matches the given name and argument types '${callToString(name, call)}'. ` +
      `You might need to add explicit type casts.${candidateList(name, overloads)}`,
  );
}

export function ambiguousCall(name: string, overloads: readonly Overload[], matches: readonly Match[]): SmewError {
  const tied = matches.map((match) => overloads[match.index]);
  return new SmewError(
    'Binder',
    `Could not choose a best candidate function for the call '${callToString(name, matches[0].operands)}'. ` +
      `Add explicit type casts to select one.${candidateList(name, tied)}`,
  );
}

/** Settles the templates of a match, and with them the type of each argument. */
export function instantiate(name: string, match: Match): { types: LogicalType[]; templates: Templates } {
  const uses = new Map<string, Operand[]>();
  match.operands.forEach((operand, i) => collectTemplateUses(operand, match.patterns[i], uses));
  const templates = new Map<string, LogicalType>();
  for (const [template, operands] of uses) {
    const type = commonType(operands, 'combine');
    if (!type) {
      const names = [...new Set(operands.map((operand) => typeToString(operand.type)))].join(' and ');
      const call = callToString(name, match.operands);
      throw new SmewError('Binder', `Cannot combine the types ${names} in '${call}': an explicit cast is required`);
    }
    templates.set(template, type);
  }
  const types = match.operands.map((operand, i) => parameterType(operand.type, match.patterns[i], templates));
  return { types, templates };
}

function arrange(index: number, overload: Overload, call: readonly CallArgument[]): Match | undefined {
  const { rest } = overload;
  const patterns = Object.values(overload.parameters);
  if (call.length < patterns.length || (call.length > patterns.length && !rest)) return undefined;
  if (rest) while (patterns.length < call.length) patterns.push(rest);
  const order = overload.takesNames ? undefined : orderByName(Object.keys(overload.parameters), call);
  return { index, order, patterns, operands: order ? order.map((position) => call[position]) : call };
}

/** Names that are the parameters' own place their arguments. As in DuckDB, any other name is only an alias. */
function orderByName(parameters: readonly string[], call: readonly CallArgument[]): number[] | undefined {
  const firstNamed = call.findIndex((argument) => argument.name !== undefined);
  if (firstNamed < 0 || call.length !== parameters.length) return undefined;
  const order = parameters.map((parameter, i) =>
    i < firstNamed ? i : call.findIndex((argument) => argument.name?.toLowerCase() === parameter.toLowerCase()),
  );
  return order.includes(-1) ? undefined : order;
}

function callToString(name: string, call: readonly CallArgument[]): string {
  const forms = { stringLiteral: 'STRING_LITERAL', integerLiteral: 'INTEGER_LITERAL', lambda: 'LAMBDA' };
  return `${name}(${call.map(({ form, type }) => (form ? forms[form] : typeToString(type))).join(', ')})`;
}

function candidateList(name: string, overloads: readonly Overload[]): string {
  const lines = overloads.map(({ parameters, rest }) => {
    const patterns = Object.values(parameters).map(patternToString);
    if (rest) patterns.push(`${patternToString(rest)}...`);
    return `\n\t${name}(${patterns.join(', ')})`;
  });
  return `\n\tCandidate functions:${lines.join('')}`;
}
