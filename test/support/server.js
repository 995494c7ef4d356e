import { once } from 'node:events';
import { createServer } from 'node:http';
import { extname } from 'node:path';

const TYPES = {
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
};

/**
 * Serves a table of routes on loopback. A key is a path, or a prefix that ends in `*`. A value is a
 * body (text or bytes), `{ status, headers, body }`, `{ json }`, or a function of
 * `(request, response)` that returns one of those or answers by itself. The table may be changed
 * while the server runs. `requests` logs each `{ method, url, headers }`.
 */
export async function serve(routes, { host = '127.0.0.1' } = {}) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    // A browser asks for a tab's icon by itself, and whenever it likes.
    if (url !== '/favicon.ico') requests.push({ method, url, headers });
    const [path] = url.split('?');
    try {
      const route = routeFor(routes, path) ?? { status: 404, body: 'Not found' };
      const answer = typeof route === 'function' ? await route(request, response) : route;
      if (answer !== undefined && answer !== response && !response.headersSent)
        send(response, path, answer);
    } catch (error) {
      if (response.headersSent) response.destroy();
      else send(response, 'error.txt', { status: 500, body: String(error) });
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://${host}:${server.address().port}`;
  const close = async () => {
    server.close();
    server.closeAllConnections();
  };
  return { origin, routes, requests, close };
}

function routeFor(routes, path) {
  if (Object.hasOwn(routes, path)) return routes[path];
  const prefix = Object.keys(routes).find(
    (key) => key.endsWith('*') && path.startsWith(key.slice(0, -1)),
  );
  return prefix && routes[prefix];
}

function send(response, path, answer) {
  const bare = typeof answer === 'string' || answer instanceof Uint8Array;
  const {
    status = 200,
    headers = {},
    json,
    body = JSON.stringify(json),
  } = bare ? { body: answer } : answer;
  const fallback =
    typeof body === 'string' ? 'text/html; charset=utf-8' : 'application/octet-stream';
  response.setHeader(
    'content-type',
    TYPES[json === undefined ? extname(path) : '.json'] ?? fallback,
  );
  response.writeHead(status, headers).end(body);
}
