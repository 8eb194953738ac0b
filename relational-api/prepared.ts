import { SmewError } from '../engine/errors/error.js';
import type * as ast from '../engine/sql/ast/index.js';
import type { Bindings } from './query/bindings.js';
import { bindScript, parseScript } from './query/script.js';
import { Relation } from './relation/relation.js';
import { queryStep } from './relation/source.js';
import type { AnyRow } from './result/readable.js';
import type { Result } from './result/result.js';
import type { AsyncOptions, Runner } from './runner.js';

/**
 * A statement that is parsed once and run many times. It is bound at each run, so it follows changes to the tables,
 * and each value may be of another type than the last.
 *
 * @example
 * const heavier = db.prepare('SELECT name FROM pets WHERE kg > $min');
 * heavier.run({ min: 3 }).toObjects();
 */
export class PreparedStatement<Row = AnyRow> {
  /** The names of the parameters, in order of first use. Each `?` is named by its position: `'1'`, `'2'`. */
  readonly parameters: readonly string[];
  readonly #runner: Runner;
  readonly #sql: string;
  readonly #statements: readonly ast.ParsedStatement[];

  /** @internal */
  constructor(runner: Runner, sql: string) {
    const statements = parseScript(sql, runner.session.parseOptions);
    if (statements.length !== 1)
      throw new SmewError('InvalidInput', `prepare takes one statement, not ${statements.length}`);
    this.parameters = [...statements[0].parameters];
    this.#runner = runner;
    this.#sql = sql;
    this.#statements = statements;
  }

  run(bindings?: Bindings): Result<Row> {
    return this.#runner.runScript(bindScript(this.#sql, this.#statements, bindings));
  }

  async runAsync(bindings?: Bindings, options: AsyncOptions = {}): Promise<Result<Row>> {
    return this.#runner.runScriptAsync(bindScript(this.#sql, this.#statements, bindings), options);
  }

  /** A query with these values, as a relation to stream or build on. */
  bind(bindings?: Bindings): Relation<Row> {
    return new Relation(
      this.#runner,
      queryStep(this.#runner.session, bindScript(this.#sql, this.#statements, bindings)),
    );
  }
}
