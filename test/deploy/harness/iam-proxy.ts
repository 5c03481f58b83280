import { once } from 'node:events';
import { createServer, request as forward, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { type Access, allows } from './iam.ts';
import { neededAccess } from './needed-access.ts';
import type { Json } from './template.ts';

export interface Call extends Access {
  /** The logical id of a role or managed policy, which its holder sends as its access key. */
  readonly caller: string;
  readonly allowed: boolean;
}

export interface IamProxy {
  readonly endpoint: string;
  /** Every call so far. One that could not be understood is there too, as not allowed. */
  readonly calls: Call[];
  stop(): Promise<void>;
}

const DENIAL = '<Error><Code>AccessDenied</Code><Message>Access Denied</Message></Error>';

/** Stands where IAM would: records each request, and passes on only those that its caller's policies allow. */
export async function startIamProxy(
  upstream: string,
  policyOf: (caller: string) => Json[],
): Promise<IamProxy> {
  const calls: Call[] = [];
  /** moto acts on a bucket's EventBridge setting, but leaves it out when asked. So what was put is given back. */
  const notifications = new Map<string, Buffer>();
  const { host, hostname, port } = new URL(upstream);

  function judge({ method = '', url = '', headers }: IncomingMessage, body: Buffer): Call[] {
    const [, caller = '', service = ''] =
      /Credential=([^/]+)\/\d+\/[^/]+\/([^/]+)/.exec(headers.authorization ?? url.replaceAll('%2F', '/')) ??
      [];
    try {
      const needed = neededAccess({ service, method, target: url, headers, body });
      return needed.map((access) => ({ ...access, caller, allowed: allows(policyOf(caller), access) }));
    } catch (error) {
      return [{ caller, action: String(error), resource: url, allowed: false }];
    }
  }

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const body = await buffer(request);
    const judged = judge(request, body);
    calls.push(...judged);
    if (judged.some(({ allowed }) => !allowed)) {
      response.writeHead(403, { 'content-type': 'application/xml' }).end(DENIAL);
      return;
    }
    const [, bucket] = /^\/([^/?]+)\/?\?notification\b/.exec(request.url ?? '') ?? [];
    if (bucket && request.method === 'PUT') notifications.set(bucket, body);
    else if (bucket && notifications.has(bucket)) {
      response.writeHead(200, { 'content-type': 'application/xml' }).end(notifications.get(bucket));
      return;
    }
    const { expect: _expect, 'transfer-encoding': _chunked, ...kept } = request.headers;
    const headers = { ...kept, host, 'content-length': body.length };
    const sent = forward({
      hostname,
      port,
      method: request.method,
      path: request.url,
      headers,
      agent: false,
    });
    const [answer] = await once(sent.end(body), 'response');
    answer.pipe(response.writeHead(answer.statusCode, answer.headers));
  }

  const server = createServer((request, response) =>
    serve(request, response).catch(() => response.destroy()),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    endpoint: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    calls,
    async stop() {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}
