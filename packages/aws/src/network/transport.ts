import {
  type AgentOptions,
  Agent as HttpAgent,
  request as httpRequest,
  IncomingMessage,
  type OutgoingHttpHeaders,
} from 'node:http';
import { Agent as HttpsAgent, request as httpsRequest } from 'node:https';
import type { Socket } from 'node:net';
import { createSecureContext } from 'node:tls';
import type { SQSClientConfig } from '@aws-sdk/client-sqs';
import { defaultProvider } from '@aws-sdk/credential-provider-node';
import { NodeHttpHandler } from '@smithy/node-http-handler';
import { HttpProxyAgent, HttpsProxyAgent } from 'hpagent';
import { proxyFor, trustedAuthorities } from './settings.ts';

export interface Timeouts {
  /** Includes the wait for a free socket. A proxy has `IDLE_SOCKET_MS` at most to open its tunnel. */
  readonly connectMs: number;
  /** The longest silence on a connection, before the response or within its body. */
  readonly stallMs: number;
}

const DEFAULT_TIMEOUTS: Timeouts = { connectMs: 10_000, stallMs: 30_000 };

/**
 * Over all hosts, since on AWS each bucket is one. It leaves room under Lambda's 1,024 file descriptors.
 * Tunnels that a proxy has yet to open are not counted.
 */
const MAX_SOCKETS = 768;

/** Idle sockets count towards that total, so they must not linger. */
const IDLE_SOCKET_MS = 5_000;

/**
 * Every direct connection reads into this one buffer, and Node's HTTP parser copies out what it keeps. By default each
 * read allocates a buffer too, and collecting those costs half as much as hashing them. It is under the 128 KiB
 * from which the allocator would map fresh memory for each of those copies.
 */
const SHARED_READS = {
  buffer: Buffer.allocUnsafe(120 * 1024),
  callback(this: Socket, length: number, buffer: Uint8Array): boolean {
    this.emit('data', buffer.subarray(0, length));
    return true;
  },
};

/** An agent that reaches `server` as the proxy and certificate variables say. Every request of Baler's uses one. */
export function agentFor(server: URL, pooling: AgentOptions = {}, signal?: AbortSignal): HttpAgent {
  const proxy = proxyFor(server, process.env);
  const isTls = server.protocol === 'https:';
  const ca = isTls || proxy?.protocol === 'https:' ? trustedAuthorities(process.env) : undefined;
  // As a context, the certificates are parsed once and not for each connection.
  const options = { ...pooling, secureContext: ca && createSecureContext({ ca }) };
  if (!proxy) return isTls ? new HttpsAgent(options) : new HttpAgent(options);
  // Both use CONNECT. A proxy that saw the path might tidy a key such as `a/../b` into another.
  const proxyRequestOptions = { ca, signal };
  return new (isTls ? HttpsProxyAgent : HttpProxyAgent)({ ...options, proxy, proxyRequestOptions });
}

type Handle = NodeHttpHandler['handle'];
type Credentials = ReturnType<typeof defaultProvider>;

interface Pool {
  readonly agent: HttpAgent;
  readonly handler: NodeHttpHandler;
}

/** Keep-alive connections to AWS, as a request handler that any number of SDK clients can share. */
export class Transport {
  /** The usual AWS credentials. The STS and SSO clients that fetch them use this transport too. */
  readonly credentials: Credentials = defaultProvider({ clientConfig: { requestHandler: this } });
  readonly #timeouts: Timeouts;
  /** One for each protocol, with and without its proxy. */
  readonly #pools = new Map<string, Pool>();
  /** A copy, since each look at the real one is a call into the system. */
  readonly #environment = { ...process.env };
  #lastRequestMs = Date.now();

  constructor(timeouts: Partial<Timeouts> = {}) {
    this.#timeouts = { ...DEFAULT_TIMEOUTS, ...timeouts };
  }

  async handle(...[request, options]: Parameters<Handle>): ReturnType<Handle> {
    const server = new URL(`${request.protocol}//${request.hostname}:${request.port ?? ''}`);
    const result = await this.#poolFor(server).handler.handle(request, options);
    if (result.response.body instanceof IncomingMessage) forgetIfHungUp(result.response.body);
    return result;
  }

  /** A GET or, with a body, a PUT on the same connections and timeouts, for less processor time. `path` is sent as it is. */
  send(
    server: URL,
    path: string,
    headers: OutgoingHttpHeaders,
    signal?: AbortSignal,
    body?: Uint8Array,
  ): Promise<IncomingMessage> {
    const { connectMs, stallMs } = this.#timeouts;
    const { agent } = this.#poolFor(server);
    const { protocol, port } = server;
    const hostname = server.hostname.replace(/^\[|\]$/g, '');
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      let response: IncomingMessage | undefined;
      const begin = protocol === 'https:' ? httpsRequest : httpRequest;
      const method = body ? 'PUT' : 'GET';
      const request = begin({ method, hostname, port, path, headers, agent, timeout: stallMs }).end(body);
      const fail = (error: unknown): void => {
        reject(error);
        (response ?? request).destroy(error instanceof Error ? error : undefined);
      };
      const abort = (): void => fail(signal?.reason);
      const connecting = request.reusedSocket
        ? undefined
        : setTimeout(() => {
            if (request.socket?.connecting !== false) fail(timedOut(`No connection in ${connectMs} ms`));
          }, connectMs);
      signal?.addEventListener('abort', abort);
      request
        .on('response', (arrived) => {
          response = arrived;
          forgetIfHungUp(arrived);
          resolve(arrived);
        })
        .on('timeout', () => fail(timedOut(`Nothing came for ${stallMs} ms`)))
        .on('error', reject)
        .on('close', () => {
          clearTimeout(connecting);
          signal?.removeEventListener('abort', abort);
        });
    });
  }

  /** Closes every connection, including those in use. */
  destroy(): void {
    for (const { agent } of this.#pools.values()) agent.destroy();
  }

  #poolFor(server: URL): Pool {
    this.#closeStaleSockets();
    const name = `${server.protocol} ${proxyFor(server, this.#environment)}`;
    const known = this.#pools.get(name);
    if (known) return known;
    const agent = agentFor(server, {
      keepAlive: true,
      maxTotalSockets: MAX_SOCKETS,
      timeout: IDLE_SOCKET_MS,
      onread: SHARED_READS,
    });
    const handler = new NodeHttpHandler({
      httpAgent: agent,
      httpsAgent: agent,
      connectionTimeout: this.#timeouts.connectMs,
      socketTimeout: this.#timeouts.stallMs,
    });
    this.#pools.set(name, { agent, handler });
    return { agent, handler };
  }

  /**
   * Between invocations Lambda freezes the timers that close idle sockets, and the next invocation can start
   * before they fire. A request on a connection that was dropped meanwhile fails, or waits for `stallMs`.
   */
  #closeStaleSockets(): void {
    const nowMs = Date.now();
    if (nowMs - this.#lastRequestMs > IDLE_SOCKET_MS) {
      const idle = [...this.#pools.values()].flatMap(({ agent }) => Object.values(agent.freeSockets).flat());
      for (const socket of idle) socket?.destroy();
    }
    this.#lastRequestMs = nowMs;
  }
}

function timedOut(message: string): Error {
  return Object.assign(new Error(message), { name: 'TimeoutError' });
}

type SharedSettings = Pick<SQSClientConfig, 'endpoint' | 'region' | 'credentials'>;

const NO_CREDENTIALS = { accessKeyId: '', secretAccessKey: '' };
const NO_SIGNER: NonNullable<SQSClientConfig['signer']> = { sign: async (request) => request };

/** Whether a client with these credentials sends its requests unsigned. */
export function isAnonymous({ accessKeyId }: { readonly accessKeyId: string }): boolean {
  return accessKeyId === NO_CREDENTIALS.accessKeyId;
}

/**
 * What to give the constructor of any SDK client, so that it honours the proxy and certificate variables
 * and BALER_NO_SIGN_REQUEST.
 */
export function clientConfig(
  settings: SharedSettings = {},
  transport: Transport = new Transport(),
): SharedSettings & Pick<SQSClientConfig, 'signer'> & { readonly requestHandler: Transport } {
  const { endpoint, region, credentials = transport.credentials } = settings;
  const config = { endpoint, region, credentials, requestHandler: transport };
  const isUnsigned = settings.credentials === undefined && process.env.BALER_NO_SIGN_REQUEST === 'true';
  return isUnsigned ? { ...config, credentials: { ...NO_CREDENTIALS }, signer: NO_SIGNER } : config;
}

/** MinIO hangs up after a 412 without saying so, which would fail the socket's next request. */
function forgetIfHungUp(response: IncomingMessage): void {
  if (response.statusCode === 412 && 'req' in response)
    Object.assign(response.req ?? {}, { shouldKeepAlive: false });
}
