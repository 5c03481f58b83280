import type { IncomingMessage } from 'node:http';
import type { ObjectContent, ObjectRef, ReadOptions } from '@baler/store';
import type { Connections } from './connections.ts';
import { failureOf, isAbsent, type Operation, required, storeError } from './failure.ts';
import { bareEtag } from './head.ts';
import { signedRequest } from './signed-request.ts';

const METADATA_PREFIX = 'x-amz-meta-';

export async function readObject(
  connections: Connections,
  object: ObjectRef,
  options: ReadOptions = {},
): Promise<ObjectContent | undefined> {
  const { range, ifMatch, signal } = options;
  if (range && !(range.start >= 0 && range.end > range.start)) throw new RangeError('The range is empty.');
  const conditions = {
    ...(range && { range: rangeHeader(range) }),
    ...(ifMatch !== undefined && { 'if-match': `"${ifMatch}"` }),
  };
  const { bucket, key, versionId } = object;
  const operation = { verb: 'read', bucket, key, signal };
  return connections.use(operation, async (connection) => {
    let response: IncomingMessage | undefined;
    try {
      if (key === '') throw new Error('An empty key names the bucket, and no object');
      response = await signedRequest(connection, { key, query: { versionId }, headers: conditions, signal });
      return contentOf(response, options, operation);
    } catch (error) {
      response?.destroy();
      if (isAbsent(failureOf(error))) return undefined;
      throw error;
    }
  });
}

function rangeHeader({ start, end }: NonNullable<ReadOptions['range']>): string {
  return `bytes=${start}-${end - 1}`;
}

/** Throws unless the response holds what was asked for: a store that ignored Range or If-Match would cause a wrong hash. */
function contentOf(
  response: IncomingMessage,
  { range, ifMatch }: ReadOptions,
  operation: Operation,
): ObjectContent {
  const { headers } = response;
  const etag = bareEtag(headers.etag);
  if (ifMatch !== undefined && etag !== ifMatch) {
    throw storeError('changed', operation, `its ETag is now ${etag}, not ${ifMatch}.`);
  }
  const bodyBytes = Number(required(headers['content-length'], 'Content-Length'));
  const sentRange = headers['content-range'];
  const size = sentRange === undefined ? bodyBytes : Number(sentRange.split('/')[1]);
  const start = range?.start ?? 0;
  const end = Math.min(range?.end ?? size, size);
  if (range && start >= size) throw storeError('changed', operation, `it now has only ${size} bytes.`);
  if (bodyBytes !== end - start || (sentRange && sentRange !== `bytes ${start}-${end - 1}/${size}`)) {
    const asked = range ? rangeHeader(range) : 'the whole object';
    throw storeError(
      'unavailable',
      operation,
      `asked for ${asked} and got ${sentRange ?? 'the whole object'}.`,
    );
  }
  const metadata = Object.keys(headers)
    .filter((name) => name.startsWith(METADATA_PREFIX))
    .map((name) => [name.slice(METADATA_PREFIX.length), headers[name]]);
  return {
    versionId: headers['x-amz-version-id']?.toString(),
    etag,
    size,
    modifiedMs: Date.parse(required(headers['last-modified'], 'Last-Modified')),
    metadata: Object.fromEntries(metadata),
    archived: false,
    body: wholeBody(response, bodyBytes, operation),
  };
}

/** Passes on a body, and throws unless all of it arrives. */
async function* wholeBody(
  response: IncomingMessage,
  expectedBytes: number,
  operation: Operation,
): AsyncGenerator<Uint8Array> {
  let bytes = 0;
  let cause: unknown;
  try {
    // A small body has usually arrived already, and a stream's iterator would cost more than hashing it.
    // Asking for more than there is ends the stream.
    const pieces =
      response.complete && response.readableLength > 0
        ? [response.read(response.readableLength + 1)]
        : response;
    for await (const piece of pieces) {
      bytes += piece.length;
      yield piece;
    }
  } catch (error) {
    cause = error;
  }
  // Node frees the connection on the next tick, and the caller's next request should find it free.
  await new Promise(process.nextTick);
  if (bytes === expectedBytes) return;
  operation.signal?.throwIfAborted();
  const ending = failureOf(cause).code === 'TimeoutError' ? 'the body stalled' : 'the connection broke';
  throw storeError(
    'unavailable',
    operation,
    `${bytes} of ${expectedBytes} bytes arrived (${ending}).`,
    cause,
  );
}
