import type { Field } from '../types/logical-type.js';

/**
 * Numbers the repeats among `names` (`v`, `v_1`, `v_2`) without taking a name that another column has.
 * SQL compares names without regard to case; JS keys, for which `fold` is the identity, do not.
 */
export function distinctNames(names: readonly string[], fold = foldCase): string[] {
  const reserved = new Set(names.map(fold));
  if (reserved.size === names.length) return [...names];
  const repeats = new Map<string, number>();
  return names.map((name) => {
    let number = repeats.get(fold(name));
    if (number === undefined) {
      repeats.set(fold(name), 0);
      return name;
    }
    do number++;
    while (reserved.has(fold(`${name}_${number}`)));
    repeats.set(fold(name), number);
    reserved.add(fold(`${name}_${number}`));
    return `${name}_${number}`;
  });
}

export function withDistinctNames(fields: readonly Field[]): Field[] {
  const names = distinctNames(fields.map((field) => field.name));
  return fields.map(({ type }, i) => ({ name: names[i], type }));
}

export function foldCase(name: string): string {
  return name.toLowerCase();
}

/** The keys under which columns or fields appear in JS objects. */
export function objectKeys(fields: readonly { readonly name: string }[]): string[] {
  return distinctNames(
    fields.map((field) => field.name),
    (name) => name,
  );
}

/** A property of a row, where what every object inherits (`constructor`, `__proto__`) counts as missing. */
export function propertyOf(row: object, key: string | number): unknown {
  return isInheritedKey(key) && !Object.hasOwn(row, key) ? undefined : (row as Record<string, unknown>)[key];
}

export function isInheritedKey(key: string | number): boolean {
  return key in Object.prototype;
}
