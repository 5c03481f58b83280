import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { type AddressInfo, connect, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

/** The server at an address where nothing listens, so that only the proxy can lead a request to it. */
export function behindProxy(url: string): string {
  return url.replace('127.0.0.1', '127.0.0.2');
}

/** Gives a URL at which the emulator answers under any name, as it must to be reached `behindProxy`. */
export async function underAnyName(endpoint: string): Promise<string> {
  const server = createServer((incoming, outgoing) => {
    const { method, url: path, headers } = incoming;
    const relayed = request(
      endpoint,
      { method, path, headers: { ...headers, host: '127.0.0.1' } },
      (answer) => {
        answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers));
      },
    );
    incoming.pipe(relayed.on('error', () => outgoing.destroy()));
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** A forward proxy on loopback, which leads every tunnel to the same port of 127.0.0.1 until the test ends. */
export async function startForwardProxy(
  options: { refuseWith?: number | 'silence'; password?: string } = {},
) {
  const tunnels: { target: string; sent: string }[] = [];
  const sockets: Socket[] = [];
  const login = options.password && `Basic ${btoa(`user:${options.password}`)}`;
  const server = createServer().on('connect', ({ url: target = '', headers }, client: Socket) => {
    const tunnel = { target, sent: '' };
    tunnels.push(tunnel);
    sockets.push(client.on('error', () => undefined));
    const refusal = headers['proxy-authorization'] === login ? options.refuseWith : 407;
    if (refusal === 'silence') return;
    if (refusal) return void client.end(`HTTP/1.1 ${refusal} Refused\r\nContent-Length: 0\r\n\r\n`);
    const upstream = connect(Number(target.split(':')[1]), '127.0.0.1', () => {
      client.write('HTTP/1.1 200 OK\r\n\r\n');
      client.on('data', (piece) => {
        tunnel.sent += piece.toString('latin1');
      });
      client.pipe(upstream).pipe(client);
    });
    sockets.push(upstream.on('error', () => client.destroy()));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    tunnels,
    /** All that clients have sent through it. */
    sent: () => tunnels.map(({ sent }) => sent).join('\n'),
  };
}
