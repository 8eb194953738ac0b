import { castValue } from '../casts/cast.js';
import { SmewError } from '../errors/error.js';
import { didYouMean } from '../errors/suggest.js';
import { ANY, type TypePattern } from '../functions/record.js';
import { BIGINT, BOOLEAN, DOUBLE, type LogicalType } from '../types/logical-type.js';
import type { TypedValue, Value } from '../types/value.js';

/** The options that something takes, by lower-case name. */
export type OptionTypes = Readonly<Record<string, TypePattern>>;

/** Options, named with spaces between, that take any value and leave its checking to the getters. */
export function anyOptions(names: string): OptionTypes {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, ANY]));
}

export function optionError(reason: string): SmewError {
  return new SmewError('Binder', reason);
}

/** The options of a table function or of COPY. Each getter takes a name and its synonyms, and refuses NULL. */
export class Options {
  constructor(readonly given: ReadonlyMap<string, TypedValue>) {}

  /** Refuses any option that is not among those known. */
  check(known: OptionTypes, owner: string): void {
    for (const name of this.given.keys()) {
      if (Object.hasOwn(known, name)) continue;
      throw optionError(`${owner} has no option named "${name}"${didYouMean(name, Object.keys(known))}`);
    }
  }

  has(...names: string[]): boolean {
    return names.some((name) => this.given.has(name));
  }

  value(...names: string[]): TypedValue | undefined {
    const [name, other] = names.filter((each) => this.given.has(each));
    if (other) throw optionError(`The options ${name} and ${other} mean the same; give only one of them`);
    const found = this.given.get(name);
    if (found?.value === null) throw optionError(`The option ${name} cannot be NULL`);
    return found;
  }

  flag(...names: string[]): boolean | undefined {
    return this.#as(BOOLEAN, 'true or false', names) as boolean | undefined;
  }

  integer(...names: string[]): number | undefined {
    const value = this.#as(BIGINT, 'a whole number', names);
    return value === undefined ? undefined : Number(value);
  }

  number(...names: string[]): number | undefined {
    return this.#as(DOUBLE, 'a number', names) as number | undefined;
  }

  text(...names: string[]): string | undefined {
    const found = this.value(...names);
    if (!found || found.type.id === 'VARCHAR') return found?.value as string | undefined;
    throw optionError(`The option ${names[0]} takes a string`);
  }

  /** One of some words, in any case. */
  choice<Word extends string>(words: readonly Word[], ...names: string[]): Word | undefined {
    const word = this.text(...names)?.toLowerCase() as Word | undefined;
    if (word === undefined || words.includes(word)) return word;
    throw optionError(`The option ${names[0]} cannot be '${word}'; it takes one of ${words.join(', ')}`);
  }

  /** A list of strings, or one alone. */
  texts(...names: string[]): string[] | undefined {
    const found = this.value(...names);
    if (!found) return undefined;
    const items = found.type.id === 'LIST' ? (found.value as readonly Value[]) : [found.value];
    if (items.every((item) => typeof item === 'string')) return [...items];
    throw optionError(`The option ${names[0]} takes a string or a list of strings, none of them NULL`);
  }

  /** A struct or map of strings, such as `{a: 'INTEGER'}`. */
  entries(...names: string[]): [string, string][] | undefined {
    const found = this.value(...names);
    if (!found) return undefined;
    const { type } = found;
    const values = found.value as readonly Value[];
    const pairs = type.id === 'STRUCT' ? type.fields.map(({ name }, i) => [name, values[i]]) : values;
    const isText = (pair: Value): boolean => (pair as readonly Value[]).every((part) => typeof part === 'string');
    if ((type.id === 'STRUCT' || type.id === 'MAP') && pairs.every(isText)) return pairs as [string, string][];
    throw optionError(`The option ${names[0]} takes a struct of strings, such as {id: 'INTEGER'}`);
  }

  #as(type: LogicalType, expected: string, names: string[]): Value | undefined {
    const found = this.value(...names);
    if (!found) return undefined;
    const isBareFlag = found.type.id === 'BOOLEAN' && type !== BOOLEAN;
    const value = isBareFlag ? null : castValue(found, type, { lenient: true });
    if (value === null) throw optionError(`The option ${names[0]} takes ${expected}`);
    return value;
  }
}
