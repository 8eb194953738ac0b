export type Part = string | number | Fragment;

/** A piece of SQL that knows which simpler pieces could stand in its place, so that a failing query can be shrunk. */
export class Fragment {
  constructor(
    readonly parts: readonly Part[],
    readonly simpler: readonly Part[] = [],
  ) {}

  or(...simpler: Part[]): Fragment {
    return new Fragment(this.parts, [...this.simpler, ...simpler]);
  }

  toString(): string {
    return this.parts.join('');
  }

  /** Each fragment that is this one with one piece made simpler, the largest pieces first. */
  *shrinks(): Generator<Fragment> {
    for (const part of this.simpler) yield part instanceof Fragment ? part : new Fragment([part]);
    for (const [i, part] of this.parts.entries()) {
      if (!(part instanceof Fragment)) continue;
      for (const smaller of part.shrinks()) yield new Fragment(this.parts.with(i, smaller), this.simpler);
    }
  }
}

export function sql(strings: TemplateStringsArray, ...parts: Part[]): Fragment {
  return new Fragment(strings.flatMap((text, i) => (i < parts.length ? [text, parts[i]] : [text])));
}

/** Parts with commas between them. Any but the first may be shrunk away. */
export function commas(parts: readonly Part[]): Fragment {
  return new Fragment(parts.map((part, i) => (i === 0 ? part : sql`, ${part}`.or(''))));
}

/** The smallest query found that still fails. */
export async function shrink(query: Fragment, fails: (text: string) => Promise<boolean>): Promise<Fragment> {
  const tried = new Set<string>();
  for (let current = query; ;) {
    const before = current;
    for (const candidate of before.shrinks()) {
      const text = String(candidate);
      if (text.length >= String(before).length || tried.has(text)) continue;
      tried.add(text);
      if (!(await fails(text))) continue;
      current = candidate;
      break;
    }
    if (current === before) return current;
  }
}
