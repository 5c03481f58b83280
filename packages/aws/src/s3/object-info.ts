import type { HeadObjectOutput } from '@aws-sdk/client-s3';
import type { ObjectInfo } from '@baler/store';

export function required<T>(value: T | undefined, name: string): T {
  if (value === undefined) throw new Error(`The store's answer has no ${name}`);
  return value;
}

export function bareEtag(etag: string | undefined): string {
  const text = required(etag, 'ETag');
  return text.startsWith('"') && text.endsWith('"') ? text.slice(1, -1) : text;
}

export function needsRestore(storageClass: string | undefined): boolean {
  return storageClass === 'GLACIER' || storageClass === 'DEEP_ARCHIVE';
}

export type ObjectHeaders = Pick<
  HeadObjectOutput,
  | 'VersionId'
  | 'ETag'
  | 'ContentLength'
  | 'LastModified'
  | 'Metadata'
  | 'Restore'
  | 'ArchiveStatus'
  | 'StorageClass'
>;

export function objectInfo(answer: ObjectHeaders): ObjectInfo {
  const restored = answer.Restore?.includes('ongoing-request="false"') ?? false;
  return {
    versionId: answer.VersionId,
    etag: bareEtag(answer.ETag),
    size: required(answer.ContentLength, 'Content-Length'),
    modifiedMs: required(answer.LastModified, 'Last-Modified').getTime(),
    metadata: answer.Metadata ?? {},
    archived: answer.ArchiveStatus !== undefined || (needsRestore(answer.StorageClass) && !restored),
  };
}
