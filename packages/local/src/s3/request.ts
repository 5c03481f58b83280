import type { IncomingMessage } from 'node:http';
import { parseXml, type XmlElement } from '@baler/aws/xml';
import { excerpt } from '@baler/store';
import type { Database } from '../disk/database.ts';
import type { Bucket, Content } from '../disk/rows.ts';
import type { Change } from '../disk/table.ts';
import { Refusal } from '../http/refusal.ts';
import { bodyOf, readDocument } from '../http/reply.ts';
import { decodeAwsChunked } from './aws-chunked.ts';

const MAX_KEY_BYTES = 1024;
const MAX_LINK_SECONDS = 604_800;

export interface ObjectName {
  readonly bucket: string;
  /** Empty in a request about a bucket. */
  readonly key: string;
}

export interface ObjectWrite extends ObjectName, Pick<Content, 'size' | 'etag'> {
  /** Undefined in a bucket that was never versioned. */
  readonly versionId: string | undefined;
  /** EventBridge's name for the kind of write. */
  readonly reason: 'PutObject' | 'CopyObject' | 'CompleteMultipartUpload';
}

/** What the requests to one S3 share. */
export interface S3 {
  readonly db: Database;
  readonly versionsNewBuckets: boolean;
  /** The changes that tell of a write. They are committed with it, so no crash can come between the two. */
  eventsOf(write: ObjectWrite): readonly Change[];
}

export interface S3Request extends S3, ObjectName {
  readonly method: string;
  readonly query: ReadonlyMap<string, string>;
  /** By lower-case name. Those of a presigned URL's query are here too, and so are trailers once the body is read. */
  readonly headers: Map<string, string>;
  readonly body: AsyncIterable<Uint8Array>;
}

/** From the request line as it was sent, since a URL parser would tidy a key such as `a/../b` into another. */
export function parseRequest(s3: S3, incoming: IncomingMessage): S3Request {
  const [, path = '', search] = /^\/([^?]*)\??(.*)$/.exec(incoming.url ?? '') ?? [];
  const headers = new Map(Object.entries(incoming.headers).map(([name, value]) => [name, String(value)]));
  const query = new Map<string, string>();
  for (const [name, value] of new URLSearchParams(search)) {
    if (/^(?:x-amz-|content-(?:type|md5)$)/i.test(name)) headers.set(name.toLowerCase(), asHeader(value));
    else query.set(name, value);
  }
  refuseExpiredLink(query, headers);
  const isChunked = headers.get('x-amz-content-sha256')?.startsWith('STREAMING-');
  const body = isChunked ? decodeAwsChunked(bodyOf(incoming), headers) : bodyOf(incoming);
  const name = parseName(path);
  // Format 1 took longer keys, and those can still be read and deleted.
  if (/^P/.test(incoming.method ?? '') && Buffer.byteLength(name.key) > MAX_KEY_BYTES)
    throw new Refusal(400, 'KeyTooLongError', `A key holds at most ${MAX_KEY_BYTES} bytes.`);
  return { ...s3, ...name, method: incoming.method ?? '', query, headers, body };
}

/** Reads `bucket/key`, percent-encoded. */
export function parseName(path: string): ObjectName {
  let decoded: string;
  try {
    decoded = decodeURIComponent(path);
  } catch {
    throw new Refusal(400, 'InvalidURI', `The escapes in ${excerpt(path)} are not UTF-8.`);
  }
  if (decoded.includes('\0')) throw new Refusal(400, 'InvalidURI', 'A key cannot hold a NUL character.');
  const [bucket = '', ...segments] = decoded.split('/');
  return { bucket, key: segments.join('/') };
}

/** A query's value as a header can carry it: in UTF-8, with a space for any control character. */
export function asHeader(text: string): string {
  return Buffer.from(text.replace(/\p{Cc}/gu, ' ')).toString('latin1');
}

/** No signature is checked, but a presigned URL of either signature version ends when it says. */
function refuseExpiredLink(query: S3Request['query'], headers: S3Request['headers']): void {
  const seconds = Number(headers.get('x-amz-expires'));
  if (seconds > MAX_LINK_SECONDS) {
    throw new Refusal(
      400,
      'AuthorizationQueryParametersError',
      `A link lasts at most ${MAX_LINK_SECONDS} seconds.`,
    );
  }
  const signedAt = headers.get('x-amz-date')?.replace(/^(....)(..)(..T..)(..)/, '$1-$2-$3:$4:') ?? '';
  const endMs = Date.parse(signedAt) + seconds * 1000 || Number(query.get('Expires')) * 1000;
  if (endMs < Date.now()) throw new Refusal(403, 'AccessDenied', 'Request has expired');
}

export function bucketOf({ db, bucket }: Pick<S3Request, 'db' | 'bucket'>): Bucket {
  const found = db.buckets.get(bucket);
  if (found) return found;
  throw new Refusal(404, 'NoSuchBucket', `The bucket ${excerpt(bucket)} does not exist.`);
}

export function invalidArgument(message: string): Refusal {
  return new Refusal(400, 'InvalidArgument', message);
}

export function malformedXml(): Refusal {
  return new Refusal(400, 'MalformedXML', 'The XML is not well formed, or is not what this operation takes.');
}

export async function documentOf({ body }: S3Request, root: string): Promise<XmlElement> {
  const document = parseXml(await readDocument(body));
  if (document?.name === root) return document;
  throw malformedXml();
}

export function wholeNumber(text: string | undefined, name: string): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw invalidArgument(`${name} must be a whole number, and is ${excerpt(text)}.`);
}
