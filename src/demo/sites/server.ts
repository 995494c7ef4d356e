import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { messageOf } from '../../base/errors.ts';

export interface Reply {
  status?: number;
  type: string;
  body: string | Uint8Array;
  /** Makes it a download with this name. */
  saveAs?: string;
}

/** By path. */
export type Routes = Record<string, Reply | ((request: IncomingMessage) => Promise<Reply> | Reply)>;

export interface Site {
  origin: string;
  /** May be added to while the site runs, since each site's pages name the other's origin. */
  routes: Routes;
  close: () => void;
}

export function json(value: unknown): Reply {
  return { type: 'application/json', body: JSON.stringify(value) };
}

/** Serves on a free loopback port. `host` is the name of loopback that its origin has. */
export async function serve(host: string, routes: Routes): Promise<Site> {
  const server = createServer((request, response) => {
    void replyTo(request, routes).then(({ status = 200, type, body, saveAs }) => {
      if (saveAs) response.setHeader('content-disposition', `attachment; filename="${saveAs}"`);
      response.writeHead(status, { 'content-type': type }).end(body);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  return {
    origin: `http://${host}:${port}`,
    routes,
    close: () => server.close().closeAllConnections(),
  };
}

async function replyTo(request: IncomingMessage, routes: Routes): Promise<Reply> {
  const [path = ''] = (request.url ?? '').split('?');
  const route = Object.hasOwn(routes, path) ? routes[path] : undefined;
  if (!route) return { status: 404, type: 'text/plain', body: 'Not found' };
  try {
    return typeof route === 'function' ? await route(request) : route;
  } catch (error) {
    return { status: 500, type: 'text/plain', body: messageOf(error) };
  }
}
