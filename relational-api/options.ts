import { SmewError } from '../engine/errors/error.js';
import { didYouMean } from '../engine/errors/suggest.js';
import { describeKind, isRecord } from '../engine/host/value-kind.js';

/** For each option, the values that it may have, or `true` when it is checked elsewhere. */
export type OptionRules = Readonly<Record<string, true | readonly unknown[]>>;

export const FLAG = [true, false];

export const VALUE_OPTIONS: OptionRules = {
  integers: ['number', 'bigint'],
  decimals: ['number', 'string'],
  temporal: ['date', 'string'],
};

/** Refuses an option that would otherwise be ignored, for callers whom no compiler checks. */
export function checkOptions(caller: string, options: object, rules: OptionRules): void {
  if (!isRecord(options)) {
    throw new SmewError('InvalidInput', `${caller} takes its options as an object, not ${describeKind(options)}`);
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      const hint = didYouMean(name, Object.keys(rules)) || `; it has ${Object.keys(rules).join(', ')}`;
      throw new SmewError('InvalidInput', `${caller} has no option "${name}"${hint}`);
    }
    const allowed = rules[name];
    if (value === undefined || allowed === true || allowed.includes(value)) continue;
    const choices = allowed.map((choice) => JSON.stringify(choice)).join(', ');
    throw new SmewError('InvalidInput', `The option "${name}" of ${caller} is one of ${choices}, not ${String(value)}`);
  }
}

export function checkCount(what: string, count: number): number {
  if (Number.isSafeInteger(count) && count >= 0) return count;
  throw new SmewError('InvalidInput', `${what} must be a whole number, 0 or more, not ${String(count)}`);
}

export function checkName(what: string, name: unknown): string {
  if (typeof name === 'string') return name;
  throw new SmewError('InvalidInput', `${what} must be a string, not ${describeKind(name)}`);
}
