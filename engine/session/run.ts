import { bindQuery } from '../binder/index.js';
import { Transaction } from '../catalog/transaction.js';
import { toSmewError } from '../errors/convert.js';
import { type ErrorKind, SmewError } from '../errors/error.js';
import { locateError } from '../errors/locate.js';
import { restartStack } from '../errors/stack.js';
import { StaleGuess } from '../host/stale-guess.js';
import type * as ast from '../sql/ast/index.js';
import type { Chunk } from '../vector/vector.js';
import { Attempt } from './attempt.js';
import { planStatement } from './dispatch.js';
import { fieldsOf, SUCCESS } from './planned.js';
import { asTask, complete, type Outcome, type RowStream, type RunOptions, type Task } from './request.js';
import type { SessionState } from './state.js';
import { appendLateRows } from './statements/late-rows.js';
import { commit, controlTransaction } from './statements/transaction.js';

/** Each stale guess teaches a source something new, so only data that keeps changing comes near this. */
const MOST_ATTEMPTS = 20;

/** Errors that are found before anything runs, after which an open transaction can go on. */
const HARMLESS_ERRORS: ReadonlySet<ErrorKind> = new Set(['Parser', 'Binder', 'Catalog', 'Connection']);

/** The transactions in which a statement that may write has started and not yet ended. */
const writing = new WeakSet<Transaction>();

/** Runs a statement in the session's open transaction, or else in one of its own. */
export function* runStatement(state: SessionState, statement: ast.Statement, options: RunOptions): Task<Outcome> {
  const open = state.transaction;
  const isQuery = statement.kind === 'query';
  if (open && writing.has(open) && !isQuery) {
    throw new SmewError('Transaction', 'Another statement is still changing this transaction. Wait for it to end');
  }
  if (statement.kind === 'transaction') return { ...SUCCESS, warnings: controlTransaction(state, statement) };

  const transaction = open ?? new Transaction(isQuery ? 'query' : 'readWrite');
  if (!isQuery) writing.add(transaction);
  try {
    const outcome = yield* attempts(state, transaction, options, statement, (attempt) => perform(statement, attempt));
    if (!open) commit(state, transaction);
    return outcome;
  } catch (error) {
    if (open && !(error instanceof SmewError && HARMLESS_ERRORS.has(error.kind))) open.aborted = true;
    throw present(error, options);
  } finally {
    if (!isQuery) writing.delete(transaction);
    if (!open) transaction.end();
  }
}

function* perform(statement: ast.Statement, attempt: Attempt): Task<Outcome> {
  const isQuery = statement.kind === 'query';
  const planned = planStatement(statement, attempt);
  // A query's scans check the guesses as they read, which spares a pass over the data.
  if (!isQuery) attempt.host.confirmRows();
  const { columns, chunks, rowsChanged } = yield* planned.run();
  attempt.host.confirm();
  if (attempt.lateRows.length > 0) yield* appendLateRows(attempt);
  if (!isQuery) attempt.checkInterrupt();
  return { columns, chunks, rowsChanged, warnings: attempt.warnings };
}

/** Does work that only reads the catalog. */
export function inspect<Result>(
  state: SessionState,
  work: (attempt: Attempt) => Result,
  options: RunOptions = {},
  statement?: ast.QueryStatement,
): Result {
  const transaction = state.transaction ?? new Transaction('query');
  try {
    return bindIn(state, transaction, options, statement, work);
  } finally {
    if (transaction !== state.transaction) transaction.end();
  }
}

export function openStream(state: SessionState, query: ast.Query, options: RunOptions): RowStream {
  const open = state.transaction;
  const transaction = open ?? new Transaction('query');
  try {
    const { attempt, bound } = bindIn(state, transaction, options, { kind: 'query', query }, (attempt) => {
      const bound = bindQuery(query, attempt.names);
      attempt.host.confirm();
      return { attempt, bound };
    });
    const release = transaction.hold();
    const chunks = (function* (): Generator<Chunk | undefined, void, undefined> {
      try {
        yield;
        yield* attempt.execute(bound.plan, 'stream');
        yield* appendLateRows(attempt);
        if (!open) commit(state, transaction);
      } catch (error) {
        throw present(error, options);
      } finally {
        release();
      }
    })();
    // A generator that has not started would skip its `finally` when it is abandoned.
    chunks.next();
    return { columns: fieldsOf(bound), warnings: attempt.warnings, chunks };
  } finally {
    if (!open) transaction.end();
  }
}

function bindIn<Result>(
  state: SessionState,
  transaction: Transaction,
  options: RunOptions,
  statement: ast.QueryStatement | undefined,
  work: (attempt: Attempt) => Result,
): Result {
  try {
    return complete(attempts(state, transaction, options, statement, (attempt) => asTask(() => work(attempt))));
  } catch (error) {
    throw present(error, options);
  }
}

/** Tries the work until no guess goes stale. A try that does not end well is undone. */
function* attempts<Result>(
  state: SessionState,
  transaction: Transaction,
  options: RunOptions,
  statement: ast.Statement | undefined,
  work: (attempt: Attempt) => Task<Result>,
): Task<Result> {
  if (transaction.aborted) {
    throw new SmewError('Transaction', 'An error has aborted the current transaction. End it with ROLLBACK');
  }
  for (let count = 1; ; count++) {
    const attempt = new Attempt(state, transaction, options, statement);
    let undo = statement && statement.kind !== 'query' ? transaction.savepoint() : undefined;
    try {
      const result = yield* work(attempt);
      undo = undefined;
      return result;
    } catch (error) {
      if (count === MOST_ATTEMPTS || !isStale(error, attempt)) throw error;
    } finally {
      undo?.();
    }
  }
}

/** Whether an error is, or may follow from, a wrong guess at the columns of some data. */
function isStale(error: unknown, attempt: Attempt): boolean {
  if (error instanceof StaleGuess) return true;
  if (error instanceof SmewError && error.kind === 'Interrupt') return false;
  try {
    attempt.host.confirmAll();
    return false;
  } catch (other) {
    return other instanceof StaleGuess;
  }
}

/** The error as a user sees it: a SmewError, with its place in the SQL and in the program. */
function present(thrown: unknown, { sql }: RunOptions): SmewError {
  const overflowed = thrown instanceof RangeError && /call stack/i.test(thrown.message);
  const error = overflowed
    ? new SmewError('InvalidInput', 'The statement or its data is nested too deeply', { cause: thrown })
    : toSmewError(thrown);
  return restartStack(sql === undefined ? error : locateError(error, sql));
}
