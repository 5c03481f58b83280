import { childrenOf, textIn } from '@baler/aws/xml';
import type { Description } from '../disk/rows.ts';
import { notImplemented, Refusal } from '../http/refusal.ts';
import { type Reply, xmlReply } from '../http/reply.ts';
import { bucketOf, documentOf, malformedXml, type S3Request } from './request.ts';
import { findObject } from './versions.ts';

export async function putObjectLock(request: S3Request): Promise<Reply> {
  const document = await documentOf(request, 'ObjectLockConfiguration');
  if (childrenOf(document, 'Rule').length > 0) throw notImplemented('retention periods');
  if (textIn(document, 'ObjectLockEnabled') !== 'Enabled') throw malformedXml();
  const bucket = bucketOf(request);
  if (bucket.versioning !== 'Enabled')
    throw new Refusal(409, 'InvalidBucketState', 'Object Lock needs versioning. Turn that on first.');
  request.db.commit([request.db.buckets.put(request.bucket, { ...bucket, objectLock: true })]);
  return {};
}

export function getObjectLock(request: S3Request): Reply {
  if (bucketOf(request).objectLock)
    return xmlReply('ObjectLockConfiguration', { ObjectLockEnabled: 'Enabled' });
  throw new Refusal(404, 'ObjectLockConfigurationNotFoundError', 'The bucket has no Object Lock.');
}

function requireObjectLock(request: S3Request): void {
  if (bucketOf(request).objectLock) return;
  throw new Refusal(400, 'InvalidRequest', 'Bucket is missing Object Lock Configuration');
}

export function holdOf(request: S3Request, status: string | undefined): boolean {
  requireObjectLock(request);
  if (status !== 'ON' && status !== 'OFF') throw malformedXml();
  return status === 'ON';
}

export function holdStatus({ legalHold }: Description): string | undefined {
  if (legalHold === undefined) return undefined;
  return legalHold ? 'ON' : 'OFF';
}

export async function putLegalHold(request: S3Request): Promise<Reply> {
  const legalHold = holdOf(request, textIn(await documentOf(request, 'LegalHold'), 'Status'));
  const { rowKey, ...version } = findObject(request, request.query.get('versionId'));
  request.db.commit([
    request.db.versions.put(rowKey, { ...version, content: { ...version.content, legalHold } }),
  ]);
  return {};
}

export function getLegalHold(request: S3Request): Reply {
  requireObjectLock(request);
  const Status = holdStatus(findObject(request, request.query.get('versionId')).content);
  if (Status) return xmlReply('LegalHold', { Status });
  throw new Refusal(404, 'NoSuchObjectLockConfiguration', 'No legal hold was ever set on that version.');
}
