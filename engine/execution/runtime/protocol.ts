import type { ErrorKind } from '../../errors/error.js';
import type { Environment } from './environment.js';
import type { Job, Recipe } from './parts.js';

/** The elements of a job's shared control array. */
export const NEXT_MORSEL = 0;
/** One bit for each worker that has joined, and `CLOSED` once no more may. */
export const MEMBERS = 1;
export const REPLIES = 2;
export const ABORTED = 3;
export const CONTROL_LENGTH = 4;

export const CLOSED = 1;
export const MOST_THREADS = 31;

export interface JobMessage {
  readonly kind: 'job';
  readonly id: number;
  readonly recipe: Recipe<Job>;
  readonly morselCount: number;
  readonly control: Int32Array;
  /** The worker's own number, from 1, which is also its bit among the members. */
  readonly index: number;
  readonly scope: number;
  readonly environment: Environment;
}

/** Nothing refers to the worker's holdings for this scope any more. */
export interface ReleaseMessage {
  readonly kind: 'release';
  readonly scope: number;
}

/** A worker that joined a job sends exactly one. */
export interface Reply {
  readonly id: number;
  readonly partial?: unknown;
  readonly error?: { readonly kind: ErrorKind; readonly reason: string };
}
