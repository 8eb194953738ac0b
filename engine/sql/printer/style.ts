export interface PrintOptions {
  /** Put each clause on a line of its own, and indent subqueries. */
  readonly multiline?: boolean;
  /**
   * Spell expressions as DuckDB does in column names and in its catalog: every operator in parentheses, and sugar as
   * the calls that it stands for. Such text is for showing; only the default spelling parses back to the same tree.
   */
  readonly canonical?: boolean;
  /** The SQL for an embedded JS value, which must be a single operand. The default is `?`. */
  readonly hostValue?: (value: unknown) => string;
  /** The SQL for embedded JS data, without its alias. The default is `js_data`. */
  readonly hostTable?: (value: unknown) => string;
}

/** The options, and where on the page the printer is. */
export interface Style extends PrintOptions {
  readonly indent?: string;
}

/** A piece of text that may be absent, as `condition && text` gives. */
export type Piece = string | false | undefined;

export function words(...pieces: Piece[]): string {
  return pieces.filter(Boolean).join(' ');
}

/** Clauses, each on its own line when the style allows. */
export function lines(style: Style, ...pieces: Piece[]): string {
  return pieces.filter(Boolean).join(lineBreak(style));
}

export function lineBreak(style: Style): string {
  return style.multiline ? `\n${style.indent ?? ''}` : ' ';
}

export function indented(style: Style): Style {
  return style.multiline ? { ...style, indent: `${style.indent ?? ''}  ` } : style;
}

/** Text in parentheses, one step further in. Text is never indented after the fact, since strings can hold line breaks. */
export function block(style: Style, print: (inner: Style) => string): string {
  const inner = indented(style);
  return style.multiline ? `(${lineBreak(inner)}${print(inner)}${lineBreak(style)})` : `(${print(inner)})`;
}

export function commaList<T>(items: readonly T[], print: (item: T, style: Style) => string, style: Style): string {
  return items.map((item) => print(item, style)).join(', ');
}
