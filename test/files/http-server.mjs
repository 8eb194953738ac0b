// Serves a folder on a thread of its own, since queries block theirs. A path is /BEHAVIOUR/FILE.
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { parentPort, workerData } from 'node:worker_threads';
import { gzipSync } from 'node:zlib';

const { folder, counters } = workerData;
const visits = new Map();

const server = createServer((request, response) => {
  const [, behaviour, name] = request.url.split('?')[0].split('/');
  const visit = (visits.get(request.url) ?? 0) + 1;
  visits.set(request.url, visit);
  Atomics.add(counters, 0, 1);
  const send = (status, headers, body = Buffer.alloc(0)) => {
    Atomics.add(counters, 1, body.length);
    response.writeHead(status, { 'content-length': body.length, ...headers }).end(body);
  };
  if (behaviour === 'silent') return;
  if (behaviour === 'moved') return send(302, { location: `/ranges/${name}` });
  if (behaviour === 'down' || (behaviour === 'flaky' && visit === 1)) return send(503);
  if (!existsSync(`${folder}/${name}`)) return send(404);
  const bytes = readFileSync(`${folder}/${name}`);
  if (behaviour === 'whole') return send(200, {}, bytes);
  if (behaviour === 'packed') return send(200, { 'content-encoding': 'gzip' }, gzipSync(bytes));
  if (behaviour === 'flaky' && visit === 2) {
    response.writeHead(200, { 'content-length': bytes.length });
    return response.write(bytes.subarray(0, 10), () => response.destroy());
  }
  const [from, to] = request.headers.range?.match(/\d+/g).map(Number) ?? [];
  if (from === undefined) return send(200, {}, bytes);
  if (from >= bytes.length) return send(416);
  const part = bytes.subarray(from, behaviour === 'stingy' ? Math.min(to + 1, from + 100_000) : to + 1);
  const etag = behaviour === 'changing' ? `"${visit}"` : '"1"';
  send(206, { etag, 'content-range': `bytes ${from}-${from + part.length - 1}/${bytes.length}` }, part);
});

server.listen(0, '127.0.0.1', () => parentPort.postMessage(server.address().port));
