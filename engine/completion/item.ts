export type CompletionKind =
  | 'keyword'
  | 'table'
  | 'view'
  | 'variable'
  | 'column'
  | 'function'
  | 'type'
  | 'schema'
  | 'database'
  | 'setting'
  | 'option'
  | 'file'
  | 'folder';

export interface Completion {
  /** What to insert, quoted where it has to be. */
  readonly text: string;
  readonly kind: CompletionKind;
  /** A column's type or a function's signature. */
  readonly detail?: string;
}

export interface Completions {
  /** An item's text replaces `sql.slice(start, end)`. */
  readonly start: number;
  readonly end: number;
  /** The likeliest first. */
  readonly items: readonly Completion[];
}

/** Something that could stand at the cursor, before it is matched with what has been typed. */
export interface Candidate {
  readonly name: string;
  readonly kind: CompletionKind;
  /** Asked for only if the candidate matches. */
  detail?(): string | undefined;
}

export function named(kind: CompletionKind, names: Iterable<string>): Candidate[] {
  return [...names].sort().map((name) => ({ name, kind }));
}
