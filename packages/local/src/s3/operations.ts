import type { IncomingMessage } from 'node:http';
import { excerpt } from '@baler/store';
import { ACCOUNT } from '../http/identity.ts';
import { notImplemented, Refusal } from '../http/refusal.ts';
import { type Protocol, type Reply, xmlReply } from '../http/reply.ts';
import * as buckets from './buckets.ts';
import { deleteObject, deleteObjects } from './delete-objects.ts';
import { getLegalHold, getObjectLock, putLegalHold, putObjectLock } from './legal-holds.ts';
import { listObjects, listVersions } from './list-objects.ts';
import * as multipart from './multipart.ts';
import { getObject, getObjectAttributes, getObjectTagging } from './read-object.ts';
import { bucketOf, parseRequest, type S3, type S3Request } from './request.ts';
import { copyObject, putObject } from './write-object.ts';

type Operation = readonly [
  /** The method, what the path names, and then any parameters or headers that tell it from the operations below it. */
  route: string,
  run: (request: S3Request) => Reply | Promise<Reply>,
  /** The other parameters and headers that it heeds, as patterns. */
  heeds?: string,
];

const LISTING = 'prefix delimiter encoding-type';
const READING = 'versionId partNumber response-.* if-(none-)?match if-(un)?modified-since';
const CONDITIONAL = 'if-(none-)?match';
const DESCRIBING = 'x-amz-meta-.* x-amz-storage-class x-amz-object-lock-legal-hold';
const COPYING = 'x-amz-copy-source-if-.*';

const OPERATIONS: readonly Operation[] = [
  ['GET service', buckets.listBuckets, 'prefix max-buckets continuation-token'],

  ['GET bucket versions', listVersions, `${LISTING} max-keys key-marker version-id-marker`],
  ['GET bucket uploads', multipart.listUploads, `${LISTING} max-uploads key-marker upload-id-marker`],
  ['GET bucket versioning', buckets.getVersioning],
  ['GET bucket location', buckets.getLocation],
  ['GET bucket lifecycle', buckets.getLifecycle],
  ['GET bucket object-lock', getObjectLock],
  ['GET bucket list-type', listObjects, `${LISTING} max-keys start-after continuation-token fetch-owner`],
  ['GET bucket', listObjects, `${LISTING} max-keys marker`],
  ['HEAD bucket', buckets.headBucket],
  ['PUT bucket versioning', buckets.putVersioning],
  ['PUT bucket object-lock', putObjectLock, 'x-amz-bucket-object-lock-token'],
  ['PUT bucket', buckets.createBucket, 'x-amz-bucket-object-lock-enabled'],
  ['POST bucket delete', deleteObjects],
  ['DELETE bucket', buckets.deleteBucket],

  ['GET object uploadId', multipart.listParts, 'max-parts part-number-marker'],
  [
    'GET object attributes',
    getObjectAttributes,
    'versionId x-amz-(object-attributes|max-parts|part-number-marker)',
  ],
  ['GET object tagging', getObjectTagging, 'versionId'],
  ['GET object legal-hold', getLegalHold, 'versionId'],
  ['GET object', getObject, READING],
  ['HEAD object', getObject, READING],
  ['PUT object legal-hold', putLegalHold, 'versionId'],
  [
    'PUT object uploadId x-amz-copy-source',
    multipart.copyPart,
    `partNumber ${COPYING} x-amz-copy-source-range`,
  ],
  ['PUT object uploadId', multipart.uploadPart, 'partNumber'],
  [
    'PUT object x-amz-copy-source',
    copyObject,
    `${CONDITIONAL} ${DESCRIBING} ${COPYING} x-amz-(metadata|tagging|object-annotation)-directive`,
  ],
  ['PUT object', putObject, `${CONDITIONAL} ${DESCRIBING}`],
  ['POST object uploads', multipart.createUpload, DESCRIBING],
  ['POST object uploadId', multipart.completeUpload, `${CONDITIONAL} x-amz-mp-object-size`],
  ['DELETE object uploadId', multipart.abortUpload],
  ['DELETE object', deleteObject, 'versionId if-match'],
];

/** Signatures, checksums, and what makes no difference with one owner and nothing archived. */
const HEEDED_BY_ALL = [
  'x-id AWSAccessKeyId Signature Expires',
  'x-amz-(algorithm|credential|signature|signedheaders|date|expires|security-token|content-sha256)',
  'x-amz-(sdk-)?checksum-(algorithm|mode|type|crc32c?|crc64nvme|sha1|sha256)',
  'x-amz-(trailer|decoded-content-length|te|user-agent|api-version)',
  'x-amz-(request-payer|(source-)?expected-bucket-owner|optional-object-attributes)',
].join(' ');
const PRIVATE_ACL = /^(?:private|bucket-owner-full-control)$/;

const ROUTES = OPERATIONS.map(([route, run, heeds = '']) => {
  const [method, target, ...marks] = route.split(' ');
  const patterns = [...marks, heeds, HEEDED_BY_ALL].join(' ').replaceAll(' ', '|');
  return { method, target, marks, run, heeded: new RegExp(`^(?:${patterns})$`) };
});

export function s3Protocol(s3: S3, incoming: IncomingMessage): Protocol {
  return {
    answer: () => perform(parseRequest(s3, incoming)),
    refuse: ({ status, code, message, headers }) => ({
      ...xmlReply('Error', { Code: code, Message: message }, headers),
      status,
    }),
  };
}

/** A request that asks for anything unknown is refused, since ignoring that part of it would give a wrong 200. */
function perform(request: S3Request): Reply | Promise<Reply> {
  const { method, bucket, key, query, headers } = request;
  const target = key ? 'object' : bucket ? 'bucket' : 'service';
  const isPrivate = PRIVATE_ACL.test(headers.get('x-amz-acl') ?? '');
  const options = [...headers.keys()].filter(
    (name) => /^(?:x-amz|if)-/.test(name) && !(name === 'x-amz-acl' && isPrivate),
  );
  const asked = [...query.keys(), ...options];
  const route = ROUTES.find(
    (candidate) =>
      candidate.method === method &&
      candidate.target === target &&
      candidate.marks.every((mark) => asked.includes(mark)),
  );
  const unheeded = asked.find((name) => !route?.heeded.test(name));
  if (!route || unheeded !== undefined) {
    throw notImplemented(
      route ? `${excerpt(unheeded ?? '')} in a ${method} of this ${target}` : `that ${method}`,
    );
  }
  if (options.some((name) => name.endsWith('expected-bucket-owner') && headers.get(name) !== ACCOUNT))
    throw new Refusal(403, 'AccessDenied', `Every bucket here belongs to the account ${ACCOUNT}.`);
  if (target !== 'service' && route.run !== buckets.createBucket) bucketOf(request);
  return route.run(request);
}
