import { operandCastCost } from '../../casts/cost.js';
import type { MacroFunction } from '../../functions/record.js';
import type * as ast from '../../sql/ast/index.js';
import { parseStatements } from '../../sql/parse.js';
import { printExpression } from '../../sql/print.js';
import { typeToString } from '../../types/name.js';
import type { MacroEntry } from '../context.js';
import { binderError } from '../errors.js';
import { bindScalar } from '../expression/bind.js';
import { operandOf } from '../expression/coerce.js';
import { repeatedName, sameName } from '../names.js';
import type { Scope } from '../scope.js';
import { aliased } from '../syntax.js';

export type Macro = MacroEntry | MacroFunction;

export interface MacroMatch {
  readonly overload: ast.MacroOverload;
  /** For each parameter, the argument that the call gives, if it gives one. */
  readonly given: readonly (ast.Expression | undefined)[];
}

/** An untyped parameter takes an argument only when no typed one does. */
const UNTYPED_COST = 1_000_000;

const parsed = new WeakMap<MacroFunction, readonly ast.MacroOverload[]>();

/** The one overload that fits the arguments best. */
export function matchMacro(macro: Macro, args: readonly ast.Expression[], scope: Scope): MacroMatch {
  checkArgumentOrder(macro.name, args);
  const overloads = overloadsOf(macro);
  const fitting = overloads.flatMap((overload) => fit(overload, args) ?? []);
  const costs = fitting.map((match) => costOf(match, scope));
  const lowest = Math.min(...costs);
  const best = fitting.filter((_, i) => costs[i] === lowest && lowest < Infinity);
  if (best.length === 1) return best[0];
  const candidates = best.length === 0 ? overloads : best.map((match) => match.overload);
  const list = candidates.map((overload) => `\n\t${signatureText(macro.name, overload, scope)}`).join('');
  const problem =
    best.length === 0 ? 'does not take these arguments' : 'has several overloads that fit these arguments';
  throw binderError(`Macro ${macro.name}() ${problem}. You might need explicit casts.\nCandidate macros:${list}`);
}

function overloadsOf(macro: Macro): readonly ast.MacroOverload[] {
  if (macro.kind === 'userMacro') return macro.overloads;
  let overloads = parsed.get(macro);
  if (!overloads) {
    const [{ statement }] = parseStatements(`CREATE MACRO builtin ${macro.definition}`);
    parsed.set(macro, (overloads = (statement as ast.CreateMacro).overloads));
  }
  return overloads;
}

function checkArgumentOrder(name: string, args: readonly ast.Expression[]): void {
  const misplaced = args.find((argument, i) => argument.alias === undefined && args[i - 1]?.alias !== undefined);
  if (misplaced) throw binderError(`Macro ${name}() has a positional argument after a named one`, misplaced);
  const repeated = repeatedName(args.flatMap(({ alias }) => alias ?? []));
  if (repeated) throw binderError(`Macro ${name}() is given the argument "${repeated}" twice`);
}

function fit(overload: ast.MacroOverload, args: readonly ast.Expression[]): MacroMatch | undefined {
  const { parameters } = overload;
  const given: (ast.Expression | undefined)[] = parameters.map(() => undefined);
  for (const [i, argument] of args.entries()) {
    const position =
      argument.alias === undefined ? i : parameters.findIndex(({ name }) => sameName(name, argument.alias));
    if (position < 0 || position >= parameters.length || given[position]) return undefined;
    given[position] = aliased(argument, undefined);
  }
  return parameters.every((parameter, i) => given[i] ?? parameter.default) ? { overload, given } : undefined;
}

function costOf({ overload, given }: MacroMatch, scope: Scope): number {
  let cost = 0;
  for (const [i, { type }] of overload.parameters.entries()) {
    const argument = given[i];
    if (!argument) continue;
    if (!type) cost += UNTYPED_COST;
    else cost += operandCastCost(operandOf(bindScalar(argument, scope)), scope.context.resolveType(type)) ?? Infinity;
  }
  return cost;
}

function signatureText(name: string, { parameters }: ast.MacroOverload, scope: Scope): string {
  const texts = parameters.map((parameter) => {
    const type = parameter.type ? ` ${typeToString(scope.context.resolveType(parameter.type))}` : '';
    return parameter.name + type + (parameter.default ? ` := ${printExpression(parameter.default)}` : '');
  });
  return `${name}(${texts.join(', ')})`;
}
