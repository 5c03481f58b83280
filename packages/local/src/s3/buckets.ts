import { XmlNode } from '@aws-sdk/xml-builder';
import { textIn } from '@baler/aws/xml';
import { excerpt } from '@baler/store';
import type { Database } from '../disk/database.ts';
import type { Bucket } from '../disk/rows.ts';
import { REGION } from '../http/identity.ts';
import { notImplemented, Refusal } from '../http/refusal.ts';
import { type Reply, xmlReply } from '../http/reply.ts';
import { OWNER } from './list-objects.ts';
import { bucketOf, documentOf, malformedXml, type S3Request, wholeNumber } from './request.ts';
import { isoTime } from './versions.ts';

const NAMESPACE = 'http://s3.amazonaws.com/doc/2006-03-01/';
const BUCKET_NAME = /^(?!.*\.\.)[a-z\d][a-z\d.-]{1,61}[a-z\d]$/;

/** Leaves an existing bucket as it is. */
export function ensureBucket(
  db: Database,
  name: string,
  options: Pick<Bucket, 'objectLock' | 'region'> & { versioned: boolean },
): void {
  const { versioned, ...settings } = options;
  const versioning = versioned || settings.objectLock ? 'Enabled' : undefined;
  if (!db.buckets.get(name))
    db.commit([db.buckets.put(name, { createdMs: Date.now(), versioning, ...settings })]);
}

export async function createBucket(request: S3Request): Promise<Reply> {
  const { db, bucket, headers, versionsNewBuckets } = request;
  const settings = Number(headers.get('content-length'))
    ? await documentOf(request, 'CreateBucketConfiguration')
    : undefined;
  const unknown = settings?.children.find(({ name }) => name !== 'LocationConstraint');
  if (unknown) throw notImplemented(`${excerpt(unknown.name)} of a bucket`);
  const region = textIn(settings, 'LocationConstraint') || undefined;
  if (!/^[\w-]*$/.test(region ?? ''))
    throw new Refusal(400, 'InvalidLocationConstraint', 'That is not the name of a region.');
  if (!BUCKET_NAME.test(bucket)) {
    throw new Refusal(
      400,
      'InvalidBucketName',
      `${excerpt(bucket)} is not 3 to 63 small letters, digits, "." and "-".`,
    );
  }
  if (db.buckets.get(bucket)) throw new Refusal(409, 'BucketAlreadyOwnedByYou', 'The bucket exists already.');
  const objectLock = headers.get('x-amz-bucket-object-lock-enabled')?.toLowerCase() === 'true';
  ensureBucket(db, bucket, { versioned: versionsNewBuckets, objectLock, region });
  return { headers: { location: `/${bucket}` } };
}

export function deleteBucket({ db, bucket }: S3Request): Reply {
  const root = `${bucket}/`;
  if (db.versions.first(root))
    throw new Refusal(409, 'BucketNotEmpty', 'Delete every version in the bucket first.');
  db.commit([db.buckets.remove(bucket), ...db.uploads.removeUnder(root), ...db.parts.removeUnder(root)]);
  return { status: 204 };
}

export function listBuckets({ db, query }: S3Request): Reply {
  const rest = [...db.buckets.under(query.get('prefix') ?? '', query.get('continuation-token'))];
  const limit = wholeNumber(query.get('max-buckets'), 'The size of a page') || rest.length;
  const Bucket = rest
    .slice(0, limit)
    .map(([Name, { createdMs }]) => ({ Name, CreationDate: isoTime(createdMs) }));
  return xmlReply('ListAllMyBucketsResult', {
    Owner: OWNER,
    Buckets: { Bucket },
    ContinuationToken: rest[limit]?.[0],
  });
}

export function headBucket(request: S3Request): Reply {
  return { headers: { 'x-amz-bucket-region': bucketOf(request).region ?? REGION } };
}

/** Empty stands for us-east-1. The SDK for JavaScript finds the text only beside an attribute. */
export function getLocation(request: S3Request): Reply {
  const element = XmlNode.of('LocationConstraint', bucketOf(request).region ?? '');
  return {
    headers: { 'content-type': 'application/xml' },
    text: `${element.addAttribute('xmlns', NAMESPACE)}`,
  };
}

export function getLifecycle(): never {
  throw new Refusal(404, 'NoSuchLifecycleConfiguration', 'The bucket has no lifecycle rules.');
}

export function getVersioning(request: S3Request): Reply {
  return xmlReply('VersioningConfiguration', { Status: bucketOf(request).versioning });
}

export async function putVersioning(request: S3Request): Promise<Reply> {
  const document = await documentOf(request, 'VersioningConfiguration');
  if (textIn(document, 'MfaDelete') === 'Enabled') throw notImplemented('MFA delete');
  const versioning = textIn(document, 'Status');
  if (versioning !== 'Enabled' && versioning !== 'Suspended') throw malformedXml();
  const bucket = bucketOf(request);
  if (bucket.objectLock && versioning === 'Suspended') {
    throw new Refusal(409, 'InvalidBucketState', 'A bucket with Object Lock stays versioned.');
  }
  request.db.commit([request.db.buckets.put(request.bucket, { ...bucket, versioning })]);
  return {};
}
