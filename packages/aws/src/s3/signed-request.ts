import { hash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { readUpTo } from '@baler/store';
import { extendedEncodeURIComponent } from '@smithy/core/protocols';
import aws4 from 'aws4';
import { isAnonymous } from '../network/transport.ts';
import type { Connection } from './connections.ts';
import { parseXml, textIn } from './xml.ts';

const EMPTY_BODY_SHA256 = hash('sha256', '');
/** aws4 would leave the range unsigned. */
const extraHeadersToInclude = { range: true };
const REQUESTER_PAYS = { 'x-amz-request-payer': 'requester' };

/** The longest refusals repeat the whole request that was signed. */
const MAX_REFUSAL_BYTES = 64 * 1024;

export interface PlainRequest {
  /** Omitted for a request on the bucket. */
  readonly key?: string;
  readonly query: Readonly<Record<string, string | undefined>>;
  readonly headers: Readonly<Record<string, string>>;
  readonly signal: AbortSignal | undefined;
  /** Makes it a PUT. Give its checksum among the headers, which are signed in place of the bytes. */
  readonly body?: Uint8Array;
}

/**
 * One GET or PUT, for reads, listings and uploads. The SDK's commands would cost several times what hashing a small file does, so
 * this takes only the SDK's address, credentials and clock. A refusal is thrown in the shape of the SDK's errors.
 */
export async function signedRequest(connection: Connection, request: PlainRequest): Promise<IncomingMessage> {
  const { client, transport, input, address } = connection;
  const { config } = client;
  const { url, service, region } = address;
  const path = pathOf(url, request);
  const credentials = await config.credentials();
  const headers: Record<string, string> = {
    host: url.host,
    'user-agent': 'baler',
    'x-amz-content-sha256': request.body ? 'UNSIGNED-PAYLOAD' : EMPTY_BODY_SHA256,
    'x-amz-date': stampOf(Date.now() + config.systemClockOffset),
  };
  // This runs for every file, and on Node 20 a spread with further fields costs many times as much.
  Object.assign(headers, request.headers, input.RequestPayer && REQUESTER_PAYS);
  const method = request.body ? 'PUT' : 'GET';
  const unsigned = { method, service, region, path, headers, doNotEncodePath: true, extraHeadersToInclude };
  const signed = isAnonymous(credentials) ? unsigned : aws4.sign(unsigned, credentials);
  const response = await transport.send(url, path, signed.headers ?? {}, request.signal, request.body);
  if (response.statusCode === 200 || response.statusCode === 206) return response;

  // The SDK learns from a refusal in the same two ways, so that the next attempt can succeed.
  // Only a provider that can renew its credentials has `invalidate`.
  const refusal = await refusalOf(response);
  const serverMs = Date.parse(response.headers.date ?? '');
  if (refusal.Code === 'RequestTimeTooSkewed' && serverMs) config.systemClockOffset = serverMs - Date.now();
  if (refusal.Code === 'ExpiredToken') Reflect.get(config.credentials, 'invalidate')?.(credentials);
  throw refusal;
}

let latest = { second: 0, stamp: '' };

/** A signature's time, which is formatted once for the thousands of requests of a second. */
export function stampOf(nowMs: number): string {
  const second = Math.floor(nowMs / 1000);
  if (second !== latest.second)
    latest = { second, stamp: new Date(nowMs).toISOString().replace(/[-:]|\.\d+/g, '') };
  return latest.stamp;
}

export function pathOf({ pathname }: URL, { key = '', query }: Pick<PlainRequest, 'key' | 'query'>): string {
  let path = pathname.replace(/\/?$/, '/') + extendedEncodeURIComponent(key).replaceAll('%2F', '/');
  let separator = '?';
  for (const [name, value] of Object.entries(query)) {
    if (value === undefined) continue;
    path += `${separator}${name}=${extendedEncodeURIComponent(value)}`;
    separator = '&';
  }
  return path;
}

async function refusalOf(response: IncomingMessage): Promise<Error & { Code: string | undefined }> {
  // A gateway's error page states nothing, and its status says enough.
  const stated = parseXml(`${await readUpTo(response, MAX_REFUSAL_BYTES)}`);
  return Object.assign(new Error(textIn(stated, 'Message')), {
    Code: textIn(stated, 'Code'),
    $metadata: { httpStatusCode: response.statusCode, requestId: response.headers['x-amz-request-id'] },
  });
}
