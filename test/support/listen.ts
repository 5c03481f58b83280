import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';

/** A server on a free port of 127.0.0.1. It can be given its listener later, once that knows the origin. */
export async function listen(listener?: RequestListener) {
  const server = createServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    serve: (later: RequestListener) => server.on('request', later),
    async stop() {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}
