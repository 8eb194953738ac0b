import { SmewError } from '../engine/errors/error.js';
import { UnreadStream } from '../engine/host/iterable.js';
import { callbackError } from '../engine/host/place.js';
import type { ExportOptions, ValueOptions } from '../engine/host/value-out.js';
import { nextTurn } from '../engine/platform/threads.js';
import { complete, type Outcome, type RunOptions, type Task } from '../engine/session/request.js';
import type { Session } from '../engine/session/session.js';
import type * as ast from '../engine/sql/ast/index.js';
import { checkOptions } from './options.js';
import { withLiterals } from './query/portable.js';
import type { Script } from './query/script.js';
import { adoptTables } from './query/step.js';
import { Result } from './result/result.js';

export interface AsyncOptions {
  /** Stops the statement, which then changes nothing and rejects with an `Interrupt` error. */
  readonly signal?: AbortSignal;
  /** Hears how much is done, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

/** @internal Oversees the statements of every connection in the process, for a host that owns it, such as the kernel. */
export interface Supervisor {
  readonly interruptFlag: Int32Array;
  /** Gives a task that starts and runs a statement's own. */
  watch<Value>(start: (onProgress: (fraction: number) => void) => Task<Value>): Task<Value>;
}

/** @internal Ends a statement between two calls of a user's function, which may be too slow to wait for the engine's own check. */
export function checkSupervisor(): void {
  if (Runner.supervisor?.interruptFlag[0]) throw new SmewError('Interrupt', 'The statement was interrupted');
}

/** The statements whose expressions the catalog keeps. */
const STORED_KINDS = new Set<ast.Statement['kind']>([
  'createView',
  'createTable',
  'createMacro',
  'createIndex',
  'alter',
]);
const NOTHING: Outcome = { columns: [], chunks: [], warnings: [] };
/** How long a statement may keep the event loop waiting, give or take a morsel. */
const TURN_MILLISECONDS = 8;

/** @internal Runs statements on a session, at once or in turns with the event loop. */
export class Runner {
  /** @internal */
  static supervisor: Supervisor | undefined;
  readonly session: Session;
  /** A flag that another thread may set to stop the synchronous statement that is running. */
  interrupt: Int32Array | undefined;
  /** Hears of the progress of synchronous statements. */
  onProgress: ((fraction: number) => void) | undefined;
  readonly valueOptions: ValueOptions;
  /** Settles when the async calls made so far have ended. */
  #queue: Promise<unknown> = Promise.resolve();

  constructor(session: Session, valueOptions: ValueOptions) {
    this.session = session;
    this.valueOptions = valueOptions;
  }

  get exportOptions(): ExportOptions {
    return { ...this.valueOptions, timeZone: this.session.timeZone };
  }

  optionsFor(sql: string | undefined): RunOptions {
    return { sql, interrupt: this.interrupt ?? Runner.supervisor?.interruptFlag, onProgress: this.onProgress };
  }

  run<Row>(statement: ast.Statement, sql?: string): Result<Row> {
    return new Result(complete(this.#start(statement, this.optionsFor(sql))), this.exportOptions);
  }

  /** Gives the last statement's result. */
  runScript<Row>(script: Script): Result<Row> {
    let result: Result<Row> | undefined;
    for (const statement of this.#statementsOf(script)) result = this.run(statement, script.sql);
    return result ?? new Result(NOTHING, this.exportOptions);
  }

  runScriptAsync<Row>(script: Script, options: AsyncOptions): Promise<Result<Row>> {
    return this.runAsync(
      this.#statementsOf(script).map((statement) => () => statement),
      script.sql,
      options,
    );
  }

  /** Async calls on one connection run in the order in which they were made. */
  runAsync<Row>(
    statements: readonly (() => ast.Statement)[],
    sql: string | undefined,
    options: AsyncOptions,
  ): Promise<Result<Row>> {
    checkOptions('An async call', options, { signal: true, onProgress: true });
    const earlier = this.#queue;
    const result = (async () => {
      const pacer = new Pacer(options);
      await pacer.until(earlier);
      let outcome = NOTHING;
      for (const statement of statements) {
        outcome = await pacer.drive(() =>
          this.#start(statement(), { ...this.optionsFor(sql), onProgress: pacer.note }),
        );
      }
      pacer.report(1);
      return new Result<Row>(outcome, this.exportOptions);
    })();
    this.#queue = Promise.allSettled([earlier, result]).then(() => undefined);
    return result;
  }

  #start(statement: ast.Statement, options: RunOptions): Task<Outcome> {
    if (!Runner.supervisor) return this.session.run(statement, options);
    return Runner.supervisor.watch((report) => {
      const onProgress = (fraction: number): void => {
        report(fraction);
        options.onProgress?.(fraction);
      };
      return this.session.run(statement, { ...options, onProgress });
    });
  }

  #statementsOf({ statements, hasValues }: Script): readonly ast.Statement[] {
    if (!hasValues) return statements;
    return adoptTables(statements, this.session).map((each) =>
      STORED_KINDS.has(each.kind) ? withLiterals(each) : each,
    );
  }
}

/** Shares the thread between one async call and the event loop. */
class Pacer {
  readonly #options: AsyncOptions;
  #turnStart = performance.now();
  #fraction = 0;
  #reported = -1;

  constructor(options: AsyncOptions) {
    this.#options = options;
  }

  readonly note = (fraction: number): void => {
    this.#fraction = Math.max(this.#fraction, fraction);
  };

  report(fraction: number): void {
    if (fraction <= this.#reported) return;
    this.#reported = fraction;
    try {
      this.#options.onProgress?.(fraction);
    } catch (error) {
      throw callbackError('onProgress', error);
    }
  }

  /** Runs a task, and runs it again after reading any async iterable that it turns out to need. */
  async drive(start: () => Task<Outcome>): Promise<Outcome> {
    for (;;) {
      try {
        return await this.#finish(start());
      } catch (error) {
        if (!(error instanceof UnreadStream)) throw error;
        await this.until(error.read(() => this.#shouldStop()));
      }
    }
  }

  /** Waits for a promise, unless the signal aborts first. */
  async until(promise: Promise<unknown>): Promise<void> {
    const { signal } = this.#options;
    this.#checkSignal();
    let onAbort = (): void => undefined;
    const aborted = new Promise<void>((resolve) => (onAbort = resolve));
    signal?.addEventListener('abort', onAbort);
    await Promise.race([promise, aborted]).finally(() => signal?.removeEventListener('abort', onAbort));
    this.#checkSignal();
  }

  async #finish(task: Task<Outcome>): Promise<Outcome> {
    try {
      for (;;) {
        this.#checkSignal();
        const step = task.next();
        if (step.done) return step.value;
        if (!this.#isTurnOver) continue;
        this.report(this.#fraction);
        await this.#giveTurn();
      }
    } finally {
      task.return(NOTHING);
    }
  }

  async #shouldStop(): Promise<boolean> {
    if (this.#isTurnOver) await this.#giveTurn();
    return this.#options.signal?.aborted === true;
  }

  get #isTurnOver(): boolean {
    return performance.now() - this.#turnStart >= TURN_MILLISECONDS;
  }

  async #giveTurn(): Promise<void> {
    await nextTurn();
    this.#turnStart = performance.now();
  }

  #checkSignal(): void {
    const { signal } = this.#options;
    if (signal?.aborted) throw new SmewError('Interrupt', 'The statement was aborted', { cause: signal.reason });
  }
}
