import type * as ast from '../sql/ast/index.js';
import { defaultColumnName } from '../sql/print.js';

export function sameName(a: string, b: string | undefined): boolean {
  return a === b || (b !== undefined && a.toLowerCase() === b.toLowerCase());
}

export function lastPart(name: ast.QualifiedName): string {
  return name[name.length - 1];
}

/** The name of the column that a select item gives. */
export function columnName(expression: ast.Expression): string {
  return expression.alias ?? defaultColumnName(expression);
}

/** Numbers the repeats among names, without regard to case: `a, a` becomes `a, a_1`. */
export function uniqueNames(names: readonly string[]): string[] {
  const repeats = new Map<string, number>();
  return names.map((name) => {
    let unique = name;
    let count = repeats.get(name.toLowerCase()) ?? 0;
    while (repeats.has(unique.toLowerCase())) unique = `${name}_${++count}`;
    repeats.set(name.toLowerCase(), count);
    repeats.set(unique.toLowerCase(), 0);
    return unique;
  });
}

/** The first name that repeats an earlier one, without regard to case. */
export function repeatedName(names: readonly string[]): string | undefined {
  const seen = new Set<string>();
  return names.find((name) => seen.size === seen.add(name.toLowerCase()).size);
}
