import type * as node from '../http.js';
import { isPage } from './threads.js';

/** The browser sets these itself, and complains of a script that tries. */
const RESERVED_HEADERS = new Set(['accept-encoding']);

export const httpGet: typeof node.httpGet = ({ url, headers, timeoutMilliseconds }) => {
  const request = new XMLHttpRequest();
  try {
    request.open('GET', url, false);
    for (const [name, value] of Object.entries(headers)) {
      if (!RESERVED_HEADERS.has(name)) request.setRequestHeader(name, value);
    }
    // A page's synchronous request may have neither a time limit nor a binary answer, only a character for each byte.
    if (isPage) request.overrideMimeType('text/plain; charset=x-user-defined');
    else Object.assign(request, { responseType: 'arraybuffer', timeout: timeoutMilliseconds });
    request.send();
  } catch {
    const failure = "it did not answer, or does not allow this page's origin (CORS), or the page's policy forbids it";
    return { failure, mayPass: false };
  }
  const lines = request.getAllResponseHeaders().matchAll(/^(.+?): (.*?)\r?$/gm);
  return {
    status: request.status,
    headers: Object.fromEntries(Array.from(lines, ([, name, value]) => [name.toLowerCase(), value])),
    body: bodyOf(request.status < 300 ? request.response : ''),
  };
};

function bodyOf(response: string | ArrayBuffer): Uint8Array {
  const length = typeof response === 'string' ? response.length : response.byteLength;
  const body = new Uint8Array(crossOriginIsolated ? new SharedArrayBuffer(length) : new ArrayBuffer(length));
  if (typeof response !== 'string') body.set(new Uint8Array(response));
  else for (let i = 0; i < length; i++) body[i] = response.charCodeAt(i);
  return body;
}
