import { pipeline } from 'node:stream/promises';
import type { ByteRange } from '../disk/bodies.ts';
import type { Content } from '../disk/rows.ts';
import { Refusal } from '../http/refusal.ts';
import { type Headers, type Reply, type XmlFields, xmlReply } from '../http/reply.ts';
import { type Checksum, checksumField, checksumFields, checksumHeaders, checksumType } from './checksums.ts';
import { isWanted } from './conditions.ts';
import { holdStatus } from './legal-holds.ts';
import { pageSize } from './list-objects.ts';
import { asHeader, type S3Request, wholeNumber } from './request.ts';
import { type FoundObject, findObject, quotedEtag, shownVersionId } from './versions.ts';
import { KEPT_HEADER } from './write-object.ts';

/** The stretch of an object that a request asks for. */
interface Selection {
  /** Undefined for all of it. */
  readonly range?: ByteRange;
  readonly checksum?: Checksum | undefined;
  readonly headers?: Headers;
}

/** Serves HEAD too. */
export function getObject(request: S3Request): Reply {
  const found = findObject(request, request.query.get('versionId'));
  const { content } = found;
  const identity = { ...versionHeaders(request, found), etag: quotedEtag(content) };
  if (!isWanted(request, found)) return { status: 304, headers: identity };
  const selection = select(request, content);
  const { start, end } = selection.range ?? { start: 0, end: content.size };
  const headers = {
    'content-type': 'binary/octet-stream',
    ...content.headers,
    ...overrides(request),
    ...identity,
    ...(request.headers.get('x-amz-checksum-mode') === 'ENABLED' && checksumHeaders(selection.checksum)),
    ...selection.headers,
    'x-amz-object-lock-legal-hold': holdStatus(content),
    'accept-ranges': 'bytes',
    'content-length': end - start,
    'content-range': selection.range && `bytes ${start}-${end - 1}/${content.size}`,
  };
  const status = selection.range ? 206 : 200;
  if (request.method === 'HEAD') return { status, headers };
  const { bodies } = request.db;
  return {
    status,
    headers,
    stream: (response) => bodies.read(content.extents, { start, end }, (bytes) => pipeline(bytes, response)),
  };
}

function versionHeaders(request: S3Request, found: FoundObject): Headers {
  const lastModified = new Date(found.modifiedMs).toUTCString();
  return { 'x-amz-version-id': shownVersionId(request, found), 'last-modified': lastModified };
}

/** A presigned URL can choose these headers. */
function overrides({ query }: S3Request): Headers {
  const asked = Array.from(
    query,
    ([name, value]) => [name.replace(/^response-/, ''), asHeader(value)] as const,
  );
  return Object.fromEntries(asked.filter(([name]) => KEPT_HEADER.test(name)));
}

function select({ query, headers }: S3Request, content: Content): Selection {
  const partNumber = wholeNumber(query.get('partNumber'), 'partNumber');
  if (partNumber !== undefined) {
    if (!headers.has('range')) return selectPart(content, partNumber);
    throw new Refusal(400, 'InvalidRequest', 'Ask for a range or for a part, and not for both.');
  }
  // S3 ignores a range that it cannot read, and a list of several.
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(headers.get('range') ?? '') ?? [];
  if ((!first && !last) || (first && last && Number(last) < Number(first)))
    return { checksum: content.checksum };
  const { size } = content;
  const start = first ? Number(first) : Math.max(0, size - Number(last));
  if (start < size) return { range: { start, end: first && last ? Math.min(size, Number(last) + 1) : size } };
  throw new Refusal(416, 'InvalidRange', `The object has only ${size} bytes.`, {
    'content-range': `bytes */${size}`,
  });
}

function selectPart(content: Content, partNumber: number): Selection {
  const { extents, checksum } = content;
  const part = extents[partNumber - 1];
  if (!part) throw new Refusal(416, 'InvalidPartNumber', `The object has no part ${partNumber}.`);
  const start = extents.slice(0, partNumber - 1).reduce((sum, { size }) => sum + size, 0);
  const range = part.size > 0 ? { range: { start, end: start + part.size } } : {};
  if (!isMultipart(content)) return { ...range, checksum };
  const ofPart = checksum && part.checksum ? { ...checksum, value: part.checksum } : undefined;
  return {
    ...range,
    checksum: ofPart,
    headers: { 'x-amz-mp-parts-count': extents.length, 'x-amz-checksum-type': undefined },
  };
}

function isMultipart({ etag }: Content): boolean {
  return etag.includes('-');
}

export function getObjectAttributes(request: S3Request): Reply {
  const found = findObject(request, request.query.get('versionId'));
  const { content } = found;
  const { checksum } = content;
  const all: XmlFields = {
    ETag: content.etag,
    // Here alone, a composite checksum lacks its number of parts.
    Checksum: checksum && {
      ...checksumFields(checksum),
      ...checksumField(checksum.algorithm, checksum.value.split('-')[0]),
    },
    ObjectParts: isMultipart(content) ? partsPage(request, content) : undefined,
    StorageClass: 'STANDARD',
    ObjectSize: content.size,
  };
  const asked = request.headers.get('x-amz-object-attributes')?.split(/\s*,\s*/) ?? [];
  const fields = Object.fromEntries(Object.entries(all).filter(([name]) => asked.includes(name)));
  return xmlReply('GetObjectAttributesResponse', fields, versionHeaders(request, found));
}

function partsPage({ headers }: S3Request, { extents, checksum }: Content): XmlFields {
  if (!checksum || checksumType(checksum) !== 'COMPOSITE') return { PartsCount: extents.length };
  const marker = wholeNumber(headers.get('x-amz-part-number-marker'), 'The part number marker') ?? 0;
  const maxParts = pageSize(headers.get('x-amz-max-parts'));
  const page = extents.slice(marker, marker + maxParts);
  return {
    PartsCount: extents.length,
    PartNumberMarker: marker,
    NextPartNumberMarker: marker + page.length,
    MaxParts: maxParts,
    IsTruncated: marker + page.length < extents.length,
    Part: page.map((part, index) => ({
      PartNumber: marker + index + 1,
      Size: part.size,
      ...checksumField(checksum.algorithm, part.checksum),
    })),
  };
}

/** No object can have tags here, but the AWS CLI asks for them before it copies a large one. */
export function getObjectTagging(request: S3Request): Reply {
  const found = findObject(request, request.query.get('versionId'));
  return xmlReply('Tagging', { TagSet: {} }, { 'x-amz-version-id': shownVersionId(request, found) });
}
