import type { ByteRange } from '../disk/bodies.ts';
import type { ChecksumAlgorithm, Content, Description, Version } from '../disk/rows.ts';
import type { Change } from '../disk/table.ts';
import { notImplemented, Refusal } from '../http/refusal.ts';
import { type Headers, type Reply, xmlReply } from '../http/reply.ts';
import { algorithmOf, BodyHasher, checksumFields, checksumHeaders } from './checksums.ts';
import { checkWriteConditions, isWanted, preconditionFailed } from './conditions.ts';
import { holdOf } from './legal-holds.ts';
import { bucketOf, invalidArgument, type ObjectWrite, parseName, type S3Request } from './request.ts';
import { addVersion, type FoundObject, findObject, isoTime, quotedEtag, shownVersionId } from './versions.ts';

export const KEPT_HEADER = /^(?:cache-control|content-(?:disposition|encoding|language|type)|expires)$/;
const METADATA_PREFIX = 'x-amz-meta-';
const MAX_METADATA_BYTES = 2048;
/** For one request, as on S3. More takes a multipart upload. */
const MAX_BODY_BYTES = 5 * 1024 ** 3;

/** Bytes that are on the disk, and that no row names yet. */
export type Staged = Pick<Content, 'etag' | 'size' | 'checksum'> & { readonly file: string };

export function putObject(request: S3Request): Promise<Reply> {
  const description = descriptionOf(request);
  return stageBody(request, algorithmOf(request), (staged) => {
    const { headers } = commitObject(request, 'PutObject', contentOf(staged, description));
    return { headers: { ...headers, etag: quotedEtag(staged), ...checksumHeaders(staged.checksum) } };
  });
}

/** The copy is one whole object, with a checksum of the algorithm asked for, or else of the source's. */
export function copyObject(request: S3Request): Promise<Reply> {
  const source = copySource(request);
  const isReplaced = request.headers.get('x-amz-metadata-directive') === 'REPLACE';
  const asked = algorithmOf(request);
  if (source.isTarget && !isReplaced && !asked) {
    throw new Refusal(400, 'InvalidRequest', 'A copy of an object onto itself must change its metadata.');
  }
  const description = { ...descriptionOf(request), ...(!isReplaced && { headers: source.content.headers }) };
  const whole = { start: 0, end: source.content.size };
  return stageCopy(request, source, whole, asked ?? source.content.checksum?.algorithm, (staged) => {
    const { version, headers } = commitObject(request, 'CopyObject', contentOf(staged, description));
    const result = { ETag: quotedEtag(staged), LastModified: isoTime(version.modifiedMs) };
    return xmlReply(
      'CopyObjectResult',
      { ...result, ...checksumFields(staged.checksum) },
      { ...headers, ...source.headers },
    );
  });
}

function contentOf({ file, ...staged }: Staged, description: Description): Content {
  return { ...description, ...staged, extents: [{ file, size: staged.size }] };
}

/** The one way in which an object comes to be: its conditions, its version and its event, in one step. */
export function commitObject(
  request: S3Request,
  reason: ObjectWrite['reason'],
  content: Content,
  alongside: readonly Change[] = [],
): { version: Version; headers: Headers } {
  checkWriteConditions(request);
  const { version, changes } = addVersion(request, content);
  const versionId = shownVersionId(request, version);
  const { bucket, key } = request;
  const events = request.eventsOf({ bucket, key, size: content.size, etag: content.etag, versionId, reason });
  request.db.commit([...alongside, ...changes, ...events]);
  return { version, headers: { 'x-amz-version-id': versionId } };
}

export function descriptionOf(request: S3Request): Description {
  const { headers } = request;
  const storageClass = headers.get('x-amz-storage-class') ?? 'STANDARD';
  if (storageClass !== 'STANDARD') throw notImplemented(`the storage class ${storageClass}`);
  const metadata = [...headers].filter(([name]) => name.startsWith(METADATA_PREFIX));
  if (metadata.flat().join('').length - metadata.length * METADATA_PREFIX.length > MAX_METADATA_BYTES) {
    throw new Refusal(
      400,
      'MetadataTooLarge',
      `An object's metadata holds at most ${MAX_METADATA_BYTES} bytes.`,
    );
  }
  const kept = [...headers]
    .filter(([name]) => KEPT_HEADER.test(name))
    // That encoding is the upload's, and not the object's.
    .map(([name, value]) => [
      name,
      name === 'content-encoding' ? value.replace(/,\s*aws-chunked|aws-chunked,?\s*/, '') : value,
    ])
    .filter(([, value]) => value !== '');
  const hold = headers.get('x-amz-object-lock-legal-hold');
  return {
    headers: Object.fromEntries([...kept, ...metadata]),
    legalHold: hold === undefined ? undefined : holdOf(request, hold),
  };
}

export function stageBody(
  { db, headers, body }: S3Request,
  algorithm: ChecksumAlgorithm | undefined,
  commit: (staged: Staged) => Reply,
): Promise<Reply> {
  const statedBytes = headers.get('x-amz-decoded-content-length') ?? headers.get('content-length');
  if (statedBytes === undefined && headers.has('transfer-encoding') && !headers.has('x-amz-trailer')) {
    throw new Refusal(411, 'MissingContentLength', 'An upload must state its length.');
  }
  refuseOversized(Number(statedBytes));
  return stage(db, body, new BodyHasher(algorithm), headers, commit);
}

export function stageCopy(
  { db }: S3Request,
  source: FoundObject,
  range: ByteRange,
  algorithm: ChecksumAlgorithm | undefined,
  commit: (staged: Staged) => Reply,
): Promise<Reply> {
  refuseOversized(range.end - range.start);
  return db.bodies.read(source.content.extents, range, (bytes) =>
    stage(db, bytes, new BodyHasher(algorithm), new Map(), commit),
  );
}

function stage(
  db: S3Request['db'],
  bytes: AsyncIterable<Uint8Array>,
  hasher: BodyHasher,
  stated: ReadonlyMap<string, string>,
  commit: (staged: Staged) => Reply,
): Promise<Reply> {
  return db.bodies.write(hasher.pass(bytes), async (file) =>
    commit({ file, size: hasher.size, ...(await hasher.digests(stated)) }),
  );
}

function refuseOversized(bytes: number): void {
  if (bytes > MAX_BODY_BYTES) {
    throw new Refusal(
      400,
      'EntityTooLarge',
      `One request carries at most ${MAX_BODY_BYTES} bytes. Use a multipart upload.`,
    );
  }
}

/** `isTarget`: the source is the latest version of the very key that is written. */
export function copySource(request: S3Request): FoundObject & { isTarget: boolean; headers: Headers } {
  const [path = '', search] = (request.headers.get('x-amz-copy-source') ?? '').replace(/^\//, '').split('?');
  const source = { db: request.db, ...parseName(path.replaceAll('+', ' ')) };
  if (source.key === '') throw invalidArgument('Give the source of a copy as bucket/key.');
  bucketOf(source);
  const versionId = new URLSearchParams(search).get('versionId') ?? undefined;
  const found = findObject(source, versionId);
  if (!isWanted(request, found, 'x-amz-copy-source-')) throw preconditionFailed();
  const isTarget = versionId === undefined && source.bucket === request.bucket && source.key === request.key;
  return { ...found, isTarget, headers: { 'x-amz-copy-source-version-id': shownVersionId(source, found) } };
}
