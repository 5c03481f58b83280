import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type ObjectStore, retryingStore, systemClock } from '@baler/store';
import { onTestFinished } from 'vitest';
import type { S3StoreOptions } from '../../packages/aws/src/s3/connections.ts';
import { createS3Store, type S3Store } from '../../packages/aws/src/s3/s3-store.ts';

interface ScriptedRequest {
  readonly method: string;
  readonly bucket: string;
  /** Still URL-encoded. Empty for a request about the bucket. */
  readonly key: string;
  readonly query: URLSearchParams;
  readonly headers: IncomingHttpHeaders;
  /** The region that the request was signed for. */
  readonly region: string | undefined;
}

export interface Reply {
  readonly status?: number;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string;
}

/** Returns a reply, or `manual` to deal with the response itself. Undefined leaves it to the default. */
export type Script = (request: ScriptedRequest, response: ServerResponse) => Reply | 'manual' | undefined;

export const OBJECT_HEADERS = { etag: '"e1"', 'last-modified': 'Thu, 01 Jan 2026 00:00:00 GMT' };

export function refusal(status: number, code: string, message = 'Refused'): Reply {
  return { status, body: `<Error><Code>${code}</Code><Message>${message}</Message></Error>` };
}

export function xml(root: string, content: string): Reply {
  return { body: `<${root}>${content}</${root}>` };
}

/** Every bucket exists and is versioned. */
function byDefault({ method, key, query }: ScriptedRequest): Reply {
  if (method === 'HEAD' && key === '') return {};
  if (query.has('versioning')) return xml('VersioningConfiguration', '<Status>Enabled</Status>');
  return refusal(500, 'Unscripted');
}

/** A loopback server that answers as the script says until the test ends. Returns its endpoint. */
export async function scriptedServer(script: Script): Promise<string> {
  const server = createServer((incoming, response) => {
    const [path = '', search] = (incoming.url ?? '').split('?');
    const [, bucket = '', ...key] = path.split('/');
    const { method = '', headers } = incoming;
    const region = headers.authorization?.split('/')[2];
    const request = {
      method,
      bucket,
      key: key.join('/'),
      query: new URLSearchParams(search),
      headers,
      region,
    };
    incoming.resume().on('end', () => {
      const reply = script(request, response) ?? byDefault(request);
      if (reply === 'manual') return;
      const { status = 200, body = '' } = reply;
      response.writeHead(status, { 'content-length': Buffer.byteLength(body), ...reply.headers }).end(body);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** The S3 adapter on a scripted server. */
export async function scriptedStore(script: Script, options: S3StoreOptions = {}): Promise<S3Store> {
  const endpoint = await scriptedServer(script);
  const store = createS3Store({ endpoint, ...options });
  onTestFinished(() => store.close());
  return store;
}

/** The same with retries, as the engine has it. */
export async function retryingScriptedStore(script: Script, options?: S3StoreOptions): Promise<ObjectStore> {
  return retryingStore(await scriptedStore(script, options), systemClock);
}
