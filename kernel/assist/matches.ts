export interface Match {
  readonly text: string;
  readonly type: string;
  readonly signature?: string;
}

/** An item's text replaces the cell's from `start` to `end`, which count UTF-16 units. */
export interface Matches {
  readonly start: number;
  readonly end: number;
  readonly items: readonly Match[];
}

/** The candidates that begin with what `typed` finds at the end of the text before the cursor. */
export function matching(text: string, cursor: number, typed: RegExp, candidates: readonly Match[]): Matches {
  const prefix = typed.exec(text.slice(text.lastIndexOf('\n', cursor - 1) + 1, cursor))?.[0] ?? '';
  const items = candidates.filter((candidate) => candidate.text.startsWith(prefix));
  return {
    start: cursor - prefix.length,
    end: cursor,
    items: [...new Map(items.map((item) => [item.text, item])).values()],
  };
}
