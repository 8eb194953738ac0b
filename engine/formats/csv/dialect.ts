/** How text is cut into rows and fields. An empty string is a character that is not used. */
export interface Dialect {
  /** Up to four bytes. */
  readonly delimiter: string;
  readonly quote: string;
  /** When empty, a doubled quote still stands for one. */
  readonly escape: string;
  readonly comment: string;
  /** The comment character counts only at the start of a line. */
  readonly commentsFillLines?: boolean;
  /** When set, no other line end is allowed. */
  readonly newline?: string;
  /** Stray quotes and surplus fields are errors. */
  readonly isStrict: boolean;
  readonly longestLine: number;
  /** Unquoted fields that keep their escapes, as `\N` must when it stands for NULL. */
  readonly verbatim?: readonly string[];
}

/** What a row is, if not data. */
export enum Fault {
  None,
  Comment,
  StrayQuote,
  OpenQuote,
  LineTooLong,
  WrongLineEnd,
  Encoding,
  TooFewFields,
  TooManyFields,
}

export const MOST_COLUMNS = 100_000;
