import { SmewError } from '../../engine/errors/error.js';
import { UnreadStream } from '../../engine/host/iterable.js';
import { withDistinctNames } from '../../engine/host/names.js';
import { AS_TABLE } from '../../engine/host/reading.js';
import { complete } from '../../engine/session/request.js';
import type { Session } from '../../engine/session/session.js';
import type * as ast from '../../engine/sql/ast/index.js';
import type { Field } from '../../engine/types/logical-type.js';
import { chunkSource, type TableSource } from '../../engine/vector/source.js';
import { compose } from './compose.js';
import { fileQuery } from './file-table.js';
import { type Node, rewrite, someNode } from './rewrite.js';

/** The property under which a relation keeps its step. */
export const STEP = Symbol('step');

export interface StepOptions {
  /** What later steps call this one's rows. */
  readonly alias?: string;
  /** The text that the query's offsets refer to. */
  readonly sql?: string;
  /** Gives the query to run in place of the one that was checked: the same, folded into its input's. */
  readonly fuse?: (query: ast.Query) => ast.Query | undefined;
}

/** The step behind a relation, or a step itself. */
export function stepOf(value: unknown): Step | undefined {
  if (value instanceof Step) return value;
  return typeof value === 'object' && value !== null && STEP in value ? (value[STEP] as Step) : undefined;
}

/** Makes a value safe to read in `session`. Another connection's relation would find other tables there, so it runs at home. */
export function adopt(value: unknown, session: Session): unknown {
  const step = stepOf(value);
  const file = step ? undefined : fileQuery(value);
  if (file) return { [AS_TABLE]: () => file };
  if (!step) return value;
  return step.session === session ? step : { [AS_TABLE]: () => step.run() };
}

export function adoptTables<Syntax>(syntax: Syntax, session: Session): Syntax {
  return rewrite(syntax, (node) =>
    node.kind === 'hostTable' ? { ...node, value: adopt(node.value, session) } : undefined,
  );
}

/**
 * One link of a chain of verbs: a query whose `hostTable` nodes may hold earlier steps. It is checked when it is made,
 * against the columns of those steps rather than their queries, so that a chain builds in linear time.
 */
export class Step {
  readonly session: Session;
  readonly alias: string | undefined;
  readonly sql: string | undefined;
  readonly #build: () => ast.Query;
  readonly #fuse: StepOptions['fuse'];
  #query: ast.Query | undefined;
  #composed: ast.Query | undefined;
  /** Absent while the columns cannot be known without running something. */
  #fields: readonly Field[] | undefined;
  /** Whether `#fields` rests on every row of any JS data, and not on a sample. */
  #isExact = false;

  constructor(session: Session, build: () => ast.Query, options: StepOptions = {}) {
    this.session = session;
    this.alias = options.alias;
    this.sql = options.sql;
    this.#build = () => adoptTables(build(), session);
    this.#fuse = options.fuse;
    try {
      const query = this.#build();
      this.#check(query);
      this.#query = this.#fuse?.(query) ?? query;
    } catch (error) {
      if (!(error instanceof UnreadStream)) throw error;
    }
  }

  /** A step over an async iterable is built only once that has been read. */
  get query(): ast.Query {
    return (this.#query ??= this.#build());
  }

  get isBuilt(): boolean {
    return this.#query !== undefined;
  }

  /** The whole chain as one query. */
  get composed(): ast.Query {
    return (this.#composed ??= compose(this, (value) => (value instanceof Step ? value : undefined)));
  }

  /** The columns as they are now, from a look at every row that they depend on. */
  describe(): readonly Field[] {
    this.#fields = this.session.describe(this.composed, { sql: this.sql });
    this.#isExact = true;
    return this.#fields;
  }

  /** The columns as later steps see them. */
  columns(): Field[] {
    return withDistinctNames(this.#isExact && this.#fields ? this.#fields : this.describe());
  }

  /** The columns as far as they are known without more work, repeats and all. */
  get knownFields(): readonly Field[] | undefined {
    return this.#fields;
  }

  run(): TableSource {
    const { columns, chunks } = complete(this.session.run({ kind: 'query', query: this.composed }, { sql: this.sql }));
    return chunkSource('relation', withDistinctNames(columns), chunks);
  }

  [AS_TABLE](): ast.Query {
    return this.composed;
  }

  #check(query: ast.Query): void {
    const inputs: Step[] = [];
    let readsData = false;
    const standIn = (node: Node): Node | undefined => {
      readsData ||= node.kind === 'table' || (node.kind === 'hostTable' && !(node.value instanceof Step));
      if (node.kind !== 'hostTable' || !(node.value instanceof Step)) return undefined;
      const input = node.value;
      inputs.push(input);
      const value = { [AS_TABLE]: () => chunkSource('relation', withDistinctNames(input.#fields ?? []), []) };
      return { ...node, value, alias: node.alias ?? input.alias };
    };
    const probe = rewrite(query, standIn);
    if (inputs.some((input) => !input.#fields) || someNode(query, isOpenPivot)) return;
    const bind = (): Field[] => this.session.describe(probe, { sql: this.sql, confirm: false });
    try {
      this.#fields = bind();
    } catch (error) {
      if (!(error instanceof SmewError) || inputs.length === 0) throw error;
      // What is known of the inputs may come from a sample, or from before a table was altered.
      for (const input of inputs) input.describe();
      this.#fields = bind();
    }
    this.#isExact = !readsData && inputs.every((input) => input.#isExact);
  }
}

/** A pivot whose columns only its data can tell. */
function isOpenPivot(node: Node): boolean {
  return node.kind === 'pivot' && node.on.some((column) => !column.entries && !column.enumName);
}
