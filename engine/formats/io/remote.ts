import { SmewError } from '../../errors/error.js';
import { httpGet, type HttpResponse } from '../../platform/http.js';
import { pause } from '../../platform/threads.js';
import type { FileSession } from '../format.js';
import type { InputFile } from './input.js';

/** How to fetch more of a file from its server. */
export interface Remote {
  readonly timeoutMilliseconds: number;
  readonly retries: number;
  readonly retryWaitMilliseconds: number;
  readonly interrupt: Int32Array | undefined;
  /** What the server said of the file at first, which must not change. */
  readonly version?: string;
}

/** A file no larger than this takes one request. */
const FIRST_BYTES = 256 << 10;
/** The most that is held in memory for a server that ignores ranges. */
const LARGEST_DOWNLOAD = 2 ** 31;
const PASSING_STATUSES = new Set([408, 429, 500, 502, 503, 504]);
const PARTIAL_CONTENT = 206;
const RANGE_NOT_SATISFIABLE = 416;
const PAUSE_STEP_MILLISECONDS = 50;

export function remoteFile(name: string, session: FileSession): InputFile {
  const setting = (key: string): number => Number(session.setting(key).value);
  const remote: Remote = {
    timeoutMilliseconds: 1000 * setting('http_timeout'),
    retries: setting('http_retries'),
    retryWaitMilliseconds: setting('http_retry_wait_ms'),
    interrupt: session.interrupt,
  };
  let response = get(name, remote, `bytes=0-${FIRST_BYTES - 1}`);
  const modified = Date.parse(response.headers['last-modified']) || undefined;
  const size = rangeOf(response)?.size;
  if (size !== undefined && size > response.body.length) {
    return { name, size, modified, remote: { ...remote, version: versionOf(response) } };
  }
  if (size === undefined && [PARTIAL_CONTENT, RANGE_NOT_SATISFIABLE].includes(response.status)) {
    response = get(name, remote);
  }
  return { name, size: response.body.length, modified, bytes: response.body };
}

/** Fills `target`. A server may send less than it was asked for, or, against its first answer, everything. */
export function readRemote({ name, size }: InputFile, remote: Remote, target: Uint8Array, position: number): void {
  for (let done = 0; done < target.length;) {
    const from = position + done;
    const response = get(name, remote, `bytes=${from}-${position + target.length - 1}`);
    const { body, status } = response;
    const range = status === 200 ? { start: 0, size: body.length } : rangeOf(response);
    if (range?.size !== size || versionOf(response) !== remote.version) {
      throw new SmewError('IO', `"${name}" changed while it was being read`);
    }
    const piece = body.subarray(from - range.start, position + target.length - range.start);
    if (range.start > from || piece.length === 0) throw failure(name, 'the server sent the wrong range of bytes');
    target.set(piece, done);
    done += piece.length;
  }
}

/** Nothing for a range of a compressed form, since its positions are not the file's. */
function rangeOf({ status, headers }: HttpResponse): { start: number; size: number } | undefined {
  const match = /^bytes (\d+)-\d+\/(\d+)$/.exec(headers['content-range']);
  const isPlain = (headers['content-encoding'] ?? 'identity') === 'identity';
  return status === PARTIAL_CONTENT && match && isPlain
    ? { start: Number(match[1]), size: Number(match[2]) }
    : undefined;
}

function versionOf({ headers }: HttpResponse): string | undefined {
  return headers.etag ?? headers['last-modified'];
}

function failure(url: string, cause: string): SmewError {
  return new SmewError('HTTP', `Cannot fetch "${url}": ${cause}`);
}

/** Tries again, after ever longer waits, when the network or the server fails in a way that may pass. */
function get(url: string, remote: Remote, range?: string): HttpResponse {
  const { timeoutMilliseconds, retries, retryWaitMilliseconds, interrupt } = remote;
  const headers = { 'accept-encoding': 'identity', ...(range && { range }) };
  const poll = (): void => {
    if (interrupt?.[0]) throw new SmewError('Interrupt', 'The statement was interrupted');
  };
  for (let tries = 1; ; tries++) {
    const answer = httpGet({ url, headers, timeoutMilliseconds, mostBytes: LARGEST_DOWNLOAD }, poll);
    const isResponse = 'status' in answer;
    if (isResponse && (answer.status < 300 || (range && answer.status === RANGE_NOT_SATISFIABLE))) return answer;
    if (tries > retries || !(isResponse ? PASSING_STATUSES.has(answer.status) : answer.mayPass)) {
      const cause = isResponse ? `the server answered with status ${answer.status}` : answer.failure;
      throw failure(url, tries > 1 ? `${cause}, after ${tries} tries` : cause);
    }
    for (let left = retryWaitMilliseconds * 4 ** (tries - 1); left > 0; left -= PAUSE_STEP_MILLISECONDS) {
      pause(Math.min(left, PAUSE_STEP_MILLISECONDS));
      poll();
    }
  }
}
