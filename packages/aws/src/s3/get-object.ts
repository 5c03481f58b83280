import { hash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { type ObjectRef, readUpTo } from '@baler/store';
import { extendedEncodeURIComponent } from '@smithy/core/protocols';
import aws4 from 'aws4';
import { parse } from 'txml/txml';
import type { Connection } from './connections.ts';
import { textAt } from './failure.ts';

const EMPTY_BODY_SHA256 = hash('sha256', '');
/** The path is escaped already, and aws4 would leave the range unsigned. */
const SIGNING = { doNotEncodePath: true, extraHeadersToInclude: { range: true } };

/** A refusal states its reason at the start. */
const MAX_REFUSAL_BYTES = 16 * 1024;

/**
 * One GetObject request. The SDK's command would cost several times what hashing a small file does, so this
 * takes only the SDK's address, credentials and clock. A refusal is thrown in the shape of the SDK's errors.
 */
export async function getObject(
  { client: { config }, transport, input, address }: Connection,
  { key, versionId }: ObjectRef,
  conditions: Readonly<Record<string, string>>,
  signal: AbortSignal | undefined,
): Promise<IncomingMessage> {
  if (key === '') throw new Error('An empty key names the bucket, and no object');
  const { url, service, region } = address;
  const path =
    url.pathname.replace(/\/?$/, '/') +
    extendedEncodeURIComponent(key).replaceAll('%2F', '/') +
    (versionId === undefined ? '' : `?versionId=${extendedEncodeURIComponent(versionId)}`);
  const credentials = await config.credentials();
  const headers = {
    host: url.host,
    'user-agent': 'baler',
    'x-amz-content-sha256': EMPTY_BODY_SHA256,
    'x-amz-date': new Date(Date.now() + config.systemClockOffset).toISOString().replace(/[-:]|\.\d+/g, ''),
    ...(input.RequestPayer && { 'x-amz-request-payer': input.RequestPayer }),
    ...conditions,
  };
  const signed = aws4.sign({ service, region, path, headers, ...SIGNING }, credentials);
  const response = await transport.get(url, path, signed.headers ?? {}, signal);
  if (response.statusCode === 200 || response.statusCode === 206) return response;

  // The SDK learns from a refusal in the same two ways, so that the next attempt can succeed.
  const refusal = await refusalOf(response);
  const serverMs = Date.parse(response.headers.date ?? '');
  if (refusal.Code === 'RequestTimeTooSkewed' && serverMs) config.systemClockOffset = serverMs - Date.now();
  if (refusal.Code === 'ExpiredToken') Reflect.get(config.credentials, 'invalidate')?.(credentials);
  throw refusal;
}

async function refusalOf(response: IncomingMessage): Promise<Error & { Code: string | undefined }> {
  const stated = parsedXml(`${await readUpTo(response, MAX_REFUSAL_BYTES)}`);
  return Object.assign(new Error(textAt(stated, 'Error', 'Message')), {
    Code: textAt(stated, 'Error', 'Code'),
    $metadata: { httpStatusCode: response.statusCode, requestId: response.headers['x-amz-request-id'] },
  });
}

function parsedXml(text: string): unknown {
  try {
    return parse(text, { decodeEntities: true, simplify: true });
  } catch {
    // A gateway's error page. The status says enough.
    return undefined;
  }
}
