import { createServer } from 'node:http';

const servers = [];
afterEach(() => servers.splice(0).forEach((server) => server.close().closeAllConnections()));

/**
 * Serves one file on loopback. `answer` is given the `response`, the number of the request as `index`, and the `part` and
 * the `headers` that a good server would send; `send()` sends those. `ranges` has each request's `[start, end]`.
 */
export async function serveFile(file, answer = ({ send }) => send()) {
  const site = { file, ranges: [], open: 0 };
  const server = createServer((request, response) => {
    const [, first = 0, last] = /bytes=(\d+)-(\d*)/.exec(request.headers.range) ?? [];
    const start = Number(first);
    const end = Math.min(last ? Number(last) + 1 : Infinity, site.file.length);
    const part = site.file.subarray(start, end);
    const headers = { 'content-range': `bytes ${start}-${end - 1}/${site.file.length}`, 'content-length': part.length };
    const send = (more) => response.writeHead(206, { ...headers, ...more }).end(part);
    site.open++;
    response.on('close', () => site.open--);
    answer({ request, response, index: site.ranges.push([start, end]) - 1, start, part, headers, send });
  });
  servers.push(server);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return Object.assign(site, { url: new URL(`http://127.0.0.1:${server.address().port}/film`) });
}

/** Waits for something that the network will bring about. */
export async function until(isSo) {
  while (!isSo()) await new Promise((resolve) => setTimeout(resolve, 2));
}
