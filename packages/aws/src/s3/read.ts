import { Readable } from 'node:stream';
import { GetObjectCommand } from '@aws-sdk/client-s3';
import type { ObjectBody, ObjectContent, ObjectRef, ObjectStore, ReadOptions } from '@baler/store';
import type { Connection, Connections } from './connections.ts';
import { type Attempt, failureOf, isAbsent } from './failure.ts';
import type { Answer as DirectAnswer } from './http/get-connection.ts';
import { type ObjectHeaders, objectInfo } from './object-info.ts';
import { checkedSize, countedBody, cutShort, rangeHeader } from './read-checks.ts';

/** The hot path, kept apart because its HTTP client differs from the other operations'. */
export type ObjectReader = ObjectStore['read'];

interface Wanted {
  readonly Range: string | undefined;
  readonly IfMatch: string | undefined;
}

interface Answer extends ObjectHeaders {
  readonly ContentRange?: string | undefined;
  readonly body: ObjectBody;
  /** Frees the connection of a body that will not be read. */
  discard(): void;
}

const METADATA_PREFIX = 'x-amz-meta-';

export function objectReader(connections: Connections): ObjectReader {
  return async (object, options = {}) => {
    const { range, ifMatch, signal } = options;
    const attempt = { verb: 'read', bucket: object.bucket, key: object.key, signal };
    const wanted = { Range: rangeHeader(range), IfMatch: ifMatch === undefined ? undefined : `"${ifMatch}"` };
    return connections.use(attempt, async (connection) => {
      try {
        const answer =
          (await getDirectly(connection, object, wanted, attempt)) ??
          (await getThroughSdk(connection, object, wanted, attempt));
        return contentOf(answer, options, attempt);
      } catch (error) {
        if (isAbsent(failureOf(error))) return undefined;
        throw error;
      }
    });
  };
}

async function getDirectly(
  { direct, input }: Connection,
  { key, versionId }: ObjectRef,
  wanted: Wanted,
  attempt: Attempt,
): Promise<Answer | undefined> {
  // With no key the request would be one for the bucket's listing. The SDK refuses it.
  if (key === '') return undefined;
  const headers: Record<string, string> = {};
  if (wanted.Range !== undefined) headers.range = wanted.Range;
  if (wanted.IfMatch !== undefined) headers['if-match'] = wanted.IfMatch;
  if (input.RequestPayer !== undefined) headers['x-amz-request-payer'] = input.RequestPayer;
  const response = await direct?.get({ key, versionId, headers, signal: attempt.signal });
  return response && answerOf(response, attempt);
}

async function getThroughSdk(
  { client, input }: Connection,
  { key, versionId }: ObjectRef,
  wanted: Wanted,
  attempt: Attempt,
): Promise<Answer> {
  const command = new GetObjectCommand({ ...input, ...wanted, Key: key, VersionId: versionId });
  const { Body: stream, ...headers } = await client.send(command, { abortSignal: attempt.signal });
  if (!(stream instanceof Readable)) throw new Error("The store's answer has no body");
  const body = countedBody(stream, headers.ContentLength ?? 0, attempt);
  return { ...headers, body, discard: () => stream.destroy() };
}

function answerOf({ headers, body, bodyBytes }: DirectAnswer, attempt: Attempt): Answer {
  body.explain = (cause, bytes) => cutShort(attempt, bytes, bodyBytes ?? 0, cause);
  const metadata: Record<string, string> = {};
  for (const name of headers.keys()) {
    if (name.startsWith(METADATA_PREFIX))
      metadata[name.slice(METADATA_PREFIX.length)] = `${headers.get(name)}`;
  }
  const modified = headers.get('last-modified');
  return {
    body,
    discard: () => body.discard(),
    ContentLength: bodyBytes,
    ContentRange: headers.get('content-range'),
    ETag: headers.get('etag'),
    LastModified: modified === undefined ? undefined : new Date(modified),
    Metadata: metadata,
    VersionId: headers.get('x-amz-version-id'),
  };
}

function contentOf(answer: Answer, options: ReadOptions, attempt: Attempt): ObjectContent {
  const { body, ContentRange: contentRange } = answer;
  try {
    const { versionId, etag, size: contentLength, modifiedMs, metadata } = objectInfo(answer);
    const size = checkedSize({ etag, contentLength, contentRange }, options, attempt);
    return { versionId, etag, size, modifiedMs, metadata, archived: false, body };
  } catch (error) {
    answer.discard();
    throw error;
  }
}
