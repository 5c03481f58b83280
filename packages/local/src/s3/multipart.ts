import { createHash, randomBytes } from 'node:crypto';
import { childrenOf, textIn, type XmlElement } from '@baler/aws/xml';
import type { Part, Upload } from '../disk/rows.ts';
import type { Change } from '../disk/table.ts';
import { notImplemented, Refusal } from '../http/refusal.ts';
import { type Reply, xmlReply } from '../http/reply.ts';
import {
  algorithmOf,
  badDigest,
  checksumField,
  checksumFields,
  checksumHeader,
  checksumOfParts,
  multipartType,
} from './checksums.ts';
import { encodedAsAsked, OWNER, pageSize, walk } from './list-objects.ts';
import { documentOf, invalidArgument, malformedXml, type S3Request, wholeNumber } from './request.ts';
import { historyPrefix, isoTime, quotedEtag } from './versions.ts';
import {
  commitObject,
  copySource,
  descriptionOf,
  type Staged,
  stageBody,
  stageCopy,
} from './write-object.ts';

const MAX_PARTS = 10_000;
/** For every part but the last. */
const MIN_PART_BYTES = 5 * 1024 ** 2;

/** An upload's row is at its object's name and its id, and each part's row is at that and the part's number. */
interface FoundUpload extends Upload {
  readonly rowKey: string;
}

export function createUpload(request: S3Request): Reply {
  const { db, bucket, key, headers } = request;
  const algorithm = algorithmOf(request);
  const type = algorithm && multipartType(algorithm);
  if ((headers.get('x-amz-checksum-type') ?? type) !== type)
    throw notImplemented(`that type of ${algorithm} checksum`);
  const startedMs = Date.now();
  // S3 lists a key's uploads by age.
  const UploadId = `${startedMs}${randomBytes(8).toString('hex')}`;
  db.commit([
    db.uploads.put(historyPrefix(request) + UploadId, {
      startedMs,
      algorithm,
      description: descriptionOf(request),
    }),
  ]);
  const checksum = { 'x-amz-checksum-algorithm': algorithm, 'x-amz-checksum-type': type };
  return xmlReply('InitiateMultipartUploadResult', { Bucket: bucket, Key: key, UploadId }, checksum);
}

function findUpload(request: S3Request): FoundUpload {
  const rowKey = historyPrefix(request) + request.query.get('uploadId');
  const upload = request.db.uploads.get(rowKey);
  if (upload) return { ...upload, rowKey };
  throw new Refusal(404, 'NoSuchUpload', 'The upload does not exist. It may have been completed or aborted.');
}

export function partKey({ rowKey }: Pick<FoundUpload, 'rowKey'>, partNumber: number): string {
  return `${rowKey}\0${String(partNumber).padStart(5, '0')}`;
}

function partNumberOf(text: string | undefined): number {
  const partNumber = wholeNumber(text, 'A part number') ?? 0;
  if (partNumber >= 1 && partNumber <= MAX_PARTS) return partNumber;
  throw invalidArgument(`A part number is from 1 to ${MAX_PARTS}.`);
}

export function uploadPart(request: S3Request): Promise<Reply> {
  const partNumber = partNumberOf(request.query.get('partNumber'));
  const sent = algorithmOf(request);
  const { algorithm = sent } = findUpload(request);
  if (sent && sent !== algorithm)
    throw new Refusal(400, 'InvalidRequest', `The upload takes ${algorithm} checksums, not ${sent}.`);
  return stageBody(request, algorithm, (staged) => {
    const part = commitPart(request, partNumber, staged);
    return {
      headers: { etag: quotedEtag(part), ...(algorithm && { [checksumHeader(algorithm)]: part.checksum }) },
    };
  });
}

export function copyPart(request: S3Request): Promise<Reply> {
  const partNumber = partNumberOf(request.query.get('partNumber'));
  const { algorithm } = findUpload(request);
  const source = copySource(request);
  const { size } = source.content;
  const asked = request.headers.get('x-amz-copy-source-range');
  const [, first, last] = /^bytes=(\d+)-(\d+)$/.exec(asked ?? '') ?? [];
  const range =
    asked === undefined ? { start: 0, end: size } : { start: Number(first), end: Number(last) + 1 };
  if (asked !== undefined && !(range.start < range.end && range.end <= size)) {
    throw invalidArgument(`Give the range as bytes=first-last, within the source's ${size} bytes.`);
  }
  return stageCopy(request, source, range, algorithm, (staged) => {
    const part = commitPart(request, partNumber, staged);
    const result = { ETag: quotedEtag(part), LastModified: isoTime(part.modifiedMs) };
    return xmlReply(
      'CopyPartResult',
      { ...result, ...checksumField(algorithm, part.checksum) },
      source.headers,
    );
  });
}

/** Looks for the upload afresh, since it may have ended while the part arrived. */
function commitPart(request: S3Request, partNumber: number, staged: Staged): Part {
  const part = { ...staged, checksum: staged.checksum?.value, modifiedMs: Date.now() };
  request.db.commit([request.db.parts.put(partKey(findUpload(request), partNumber), part)]);
  return part;
}

export async function completeUpload(request: S3Request): Promise<Reply> {
  const named = childrenOf(await documentOf(request, 'CompleteMultipartUpload'), 'Part');
  const { algorithm } = findUpload(request);
  const checksum = algorithm && (await checksumOfParts(algorithm, chosenParts(request, named)));
  // Chosen again, in the same tick as the commit. Their ETags prove that they are the parts that were hashed.
  const parts = chosenParts(request, named);
  if ((algorithmOf(request) ?? algorithm) !== algorithm)
    throw new Refusal(400, 'InvalidRequest', 'The upload was not begun with the algorithm of that checksum.');
  const stated = checksum && request.headers.get(checksumHeader(checksum.algorithm));
  if (stated && stated.split('-')[0] !== checksum.value.split('-')[0]) throw badDigest(checksum.algorithm);
  const size = parts.reduce((sum, part) => sum + part.size, 0);
  if (Number(request.headers.get('x-amz-mp-object-size') ?? size) !== size) {
    throw new Refusal(400, 'InvalidRequest', `The parts hold ${size} bytes, which is not the size stated.`);
  }
  const md5 = createHash('md5').update(parts.map(({ etag }) => etag).join(''), 'hex');
  const upload = findUpload(request);
  const extents = parts.map(({ etag: _etag, modifiedMs: _modifiedMs, ...extent }) => extent);
  const content = {
    ...upload.description,
    etag: `${md5.digest('hex')}-${parts.length}`,
    size,
    extents,
    checksum,
  };
  const { headers } = commitObject(request, 'CompleteMultipartUpload', content, removalOf(request, upload));
  const result = { Bucket: request.bucket, Key: request.key, ETag: quotedEtag(content) };
  return xmlReply('CompleteMultipartUploadResult', { ...result, ...checksumFields(checksum) }, headers);
}

function chosenParts(request: S3Request, named: readonly XmlElement[]): Part[] {
  if (named.length === 0) throw malformedXml();
  const upload = findUpload(request);
  const numbers = named.map((element) => partNumberOf(textIn(element, 'PartNumber')));
  if (numbers.some((number, index) => number <= (numbers[index - 1] ?? 0))) {
    throw new Refusal(400, 'InvalidPartOrder', 'Name the parts in ascending order.');
  }
  return named.map((element, index) => {
    const number = numbers[index] ?? 0;
    const part = request.db.parts.get(partKey(upload, number));
    const checksum = textIn(element, `Checksum${upload.algorithm}`) ?? part?.checksum;
    if (!part || part.etag !== textIn(element, 'ETag')?.replaceAll('"', '') || part.checksum !== checksum) {
      throw new Refusal(
        400,
        'InvalidPart',
        `Part ${number} was not uploaded, or has another ETag or checksum.`,
      );
    }
    if (part.size >= MIN_PART_BYTES || index === named.length - 1) return part;
    throw new Refusal(
      400,
      'EntityTooSmall',
      `Every part but the last holds at least ${MIN_PART_BYTES} bytes.`,
    );
  });
}

function removalOf({ db }: S3Request, { rowKey }: FoundUpload): Change[] {
  return [db.uploads.remove(rowKey), ...db.parts.removeUnder(`${rowKey}\0`)];
}

export function abortUpload(request: S3Request): Reply {
  request.db.commit(removalOf(request, findUpload(request)));
  return { status: 204 };
}

export function listParts(request: S3Request): Reply {
  const { db, bucket, key, query } = request;
  const upload = findUpload(request);
  const marker = wholeNumber(query.get('part-number-marker'), 'The part number marker') ?? 0;
  const limit = pageSize(query.get('max-parts'));
  const rest = [...db.parts.under(`${upload.rowKey}\0`, partKey(upload, marker + 1))];
  const page = rest.slice(0, limit).map(([rowKey, part]) => ({
    PartNumber: Number(rowKey.split('\0').at(-1)),
    LastModified: isoTime(part.modifiedMs),
    ETag: quotedEtag(part),
    Size: part.size,
    ...checksumField(upload.algorithm, part.checksum),
  }));
  return xmlReply('ListPartsResult', {
    Bucket: bucket,
    Key: key,
    UploadId: query.get('uploadId'),
    ChecksumAlgorithm: upload.algorithm,
    PartNumberMarker: marker,
    NextPartNumberMarker: page.at(-1)?.PartNumber ?? marker,
    MaxParts: limit,
    IsTruncated: rest.length > limit,
    Part: page,
  });
}

export function listUploads(request: S3Request): Reply {
  const { db, bucket, query } = request;
  const [after, afterId] = [query.get('key-marker') ?? '', query.get('upload-id-marker') || undefined];
  const limit = pageSize(query.get('max-uploads'));
  const { rows, fields, next } = walk(request, { table: db.uploads, after, afterId, limit });
  return xmlReply('ListMultipartUploadsResult', {
    Bucket: bucket,
    MaxUploads: limit,
    NextKeyMarker: encodedAsAsked(request, next?.key),
    NextUploadIdMarker: next?.id,
    ...fields,
    Upload: rows.map(({ key, id, row }) => ({
      Key: encodedAsAsked(request, key),
      UploadId: id,
      Initiated: isoTime(row.startedMs),
      ChecksumAlgorithm: row.algorithm,
      StorageClass: 'STANDARD',
      Owner: OWNER,
    })),
  });
}
