/** Select items that give one value under each of several names, separated by white space. */
export function fill(value: string, names: string): string {
  return names
    .split(/\s+/)
    .map((name) => `${value} AS ${name}`)
    .join(', ');
}
