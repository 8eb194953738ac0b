/** What every node of the syntax tree has. Nodes are immutable plain data, and names are kept as written. */
export interface SyntaxNode {
  /** Where the node stands in the SQL text, in UTF-16 units. Absent on nodes built by hand. */
  readonly offset?: number;
}

/** The parts of a dotted name, outermost first: `[name]`, `[schema or catalog, name]` or `[catalog, schema, name]`. */
export type QualifiedName = readonly string[];
