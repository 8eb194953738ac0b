import { SmewError } from '../errors/error.js';
import { callbackError } from './place.js';

/** The rows that an iterable last gave, or the error that cut it short. */
const remembered = new WeakMap<object, readonly unknown[] | SmewError>();
const pending = new WeakMap<object, Promise<void>>();

export function isIterable(value: object): value is Iterable<unknown> {
  return typeof (value as Iterable<unknown>)[Symbol.iterator] === 'function';
}

export function isAsyncIterable(value: object): value is AsyncIterable<unknown> {
  return typeof (value as AsyncIterable<unknown>)[Symbol.asyncIterator] === 'function';
}

/**
 * The rows of an iterable. A collection is read afresh. Anything else may be good for one pass only, so its rows are
 * kept for as long as it lives, and stand in when a later pass finds none.
 */
export function rowsOfIterable(iterable: Iterable<unknown>, name: string): readonly unknown[] {
  const isCollection = 'size' in iterable || 'length' in iterable;
  const earlier = remembered.get(iterable);
  if (earlier instanceof SmewError) throw earlier;
  let rows: unknown[];
  try {
    rows = Array.from(iterable);
  } catch (error) {
    throw isCollection ? callbackError(`Reading ${name}`, error) : usedUp(iterable, name, error);
  }
  if (isCollection) return rows;
  if (rows.length === 0 && earlier) return earlier;
  remembered.set(iterable, rows);
  return rows;
}

/** The rows of an async iterable that an async call has read. Until one has, throws `UnreadStream`. */
export function rowsOfStream(stream: AsyncIterable<unknown>, name: string): readonly unknown[] {
  const rows = remembered.get(stream) ?? new UnreadStream(stream, name);
  if (rows instanceof SmewError) throw rows;
  return rows;
}

/** An async call catches this, waits for `read`, and tries again; a synchronous one lets it through to the user. */
export class UnreadStream extends SmewError {
  readonly #stream: AsyncIterable<unknown>;
  readonly #name: string;

  constructor(stream: AsyncIterable<unknown>, name: string) {
    super('InvalidInput', `The contents of ${name} arrive asynchronously; read them with executeAsync or runAsync`);
    this.#stream = stream;
    this.#name = name;
  }

  /** Reads the stream once, however many queries wait for it, asking after each row whether to give up. */
  async read(shouldStop: () => Promise<boolean>): Promise<void> {
    const stream = this.#stream;
    let reading = pending.get(stream);
    if (!reading) pending.set(stream, (reading = drain(stream, this.#name, shouldStop)));
    await reading;
  }
}

async function drain(stream: AsyncIterable<unknown>, name: string, shouldStop: () => Promise<boolean>): Promise<void> {
  const rows: unknown[] = [];
  try {
    for await (const row of stream) {
      rows.push(row);
      if (await shouldStop()) throw new Error('the query that was reading it was interrupted');
    }
    remembered.set(stream, rows);
  } catch (error) {
    usedUp(stream, name, error);
  }
}

function usedUp(iterable: object, name: string, cause: unknown): SmewError {
  const error = callbackError(`The iterable behind ${name} is used up, since it failed part way`, cause);
  remembered.set(iterable, error);
  return error;
}
