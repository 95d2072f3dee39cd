import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import path from 'node:path';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.jpg': 'image/jpeg' };

/** The first and last byte that a Range header asks for, if it asks for one range. */
function rangeOf(header, size) {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? [];
  if (first) return [Number(first), Math.min(last ? Number(last) : Infinity, size - 1)];
  return last ? [Math.max(size - Number(last), 0), size - 1] : undefined;
}

/** Serves a folder on loopback under the sub-path `base`, as a static host would. Resolves with `{ url, close }`. */
export async function serveFolder(folder, { base = '/', headers = {} } = {}) {
  const root = path.resolve(folder) + path.sep;
  const server = createServer(async (request, response) => {
    try {
      const name = decodeURIComponent(new URL(request.url, 'http://localhost').pathname).replace(/\/$/, '/index.html');
      const file = path.join(root, name.slice(base.length));
      if (!name.startsWith(base) || !file.startsWith(root)) throw new Error('Outside the folder');
      const body = await readFile(file);
      const type = TYPES[path.extname(file)] ?? 'application/octet-stream';
      const send = (status, part, more) => {
        const usual = { 'content-type': type, 'content-length': part.length, 'accept-ranges': 'bytes' };
        response.writeHead(status, { ...usual, ...more, ...headers }).end(part);
      };
      const [first, last] = rangeOf(request.headers.range, body.length) ?? [];
      if (first === undefined) send(200, body);
      else if (first > last) send(416, '', { 'content-range': `bytes */${body.length}` });
      else send(206, body.subarray(first, last + 1), { 'content-range': `bytes ${first}-${last}/${body.length}` });
    } catch {
      response.writeHead(404).end();
    }
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${server.address().port}${base}`, close };
}
