const CAPACITY = 256;

/** Keeps what `compile` made of recent patterns, so that a constant one costs a single comparison a row. */
export function rememberLast<Compiled>(compile: (pattern: string) => Compiled): (pattern: string) => Compiled {
  const recent = new Map<string, Compiled>();
  let lastPattern: string | undefined;
  let last: Compiled;
  return (pattern) => {
    if (pattern === lastPattern) return last;
    last = recent.get(pattern) ?? compile(pattern);
    lastPattern = pattern;
    if (recent.size >= CAPACITY) recent.clear();
    recent.set(pattern, last);
    return last;
  };
}
