import { GetObjectCommand, HeadObjectCommand, type HeadObjectOutput } from '@aws-sdk/client-s3';
import type { ObjectInfo, ObjectRef } from '@baler/store';
import type { Connection } from './connections.ts';
import { failureOf, isAbsent, required } from './failure.ts';

/** S3 allows 15 minutes, and other stores less. */
const MAX_CLOCK_SKEW_MS = 4 * 60_000;

/** Undefined when the key or version is missing. */
export async function headObject(
  { client, input }: Connection,
  { key, versionId }: ObjectRef,
  options: { readonly withChecksums?: boolean; readonly signal?: AbortSignal | undefined } = {},
): Promise<HeadObjectOutput | undefined> {
  const object = { ...input, Key: key, VersionId: versionId };
  const ChecksumMode = options.withChecksums ? 'ENABLED' : undefined;
  const sending = { abortSignal: options.signal };
  const clockOffsetMs = client.config.systemClockOffset;
  try {
    return await client.send(new HeadObjectCommand({ ...object, ChecksumMode }), sending);
  } catch (bare) {
    let error = bare;
    const { status } = failureOf(bare);
    // The SDK sets its clock by each response. If that moved it far, the signature's time was the reason.
    if (status === 403 && Math.abs(client.config.systemClockOffset - clockOffsetMs) > MAX_CLOCK_SKEW_MS) {
      throw Object.assign(new Error("The request's time is too far from the store's", { cause: bare }), {
        code: 'RequestTimeTooSkewed',
      });
    }
    if (status === 400 || status === 403) {
      // A HEAD is refused without a reason. A GET of one byte is refused for the same one, and states it.
      try {
        const { Body } = await client.send(new GetObjectCommand({ ...object, Range: 'bytes=0-0' }), sending);
        await Body?.transformToWebStream().cancel();
      } catch (stated) {
        const failure = failureOf(stated);
        if (failure.status === status && failure.code !== 'InvalidObjectState') error = stated;
      }
    }
    if (isAbsent(failureOf(error))) return undefined;
    throw error;
  }
}

export function bareEtag(etag: string | undefined): string {
  const text = required(etag, 'ETag');
  return text.startsWith('"') && text.endsWith('"') ? text.slice(1, -1) : text;
}

export function needsRestore(storageClass: string | undefined): boolean {
  return storageClass === 'GLACIER' || storageClass === 'DEEP_ARCHIVE';
}

export function objectInfo(head: HeadObjectOutput): ObjectInfo {
  const restored = head.Restore?.includes('ongoing-request="false"') ?? false;
  return {
    versionId: head.VersionId,
    etag: bareEtag(head.ETag),
    size: required(head.ContentLength, 'Content-Length'),
    modifiedMs: required(head.LastModified, 'Last-Modified').getTime(),
    metadata: head.Metadata ?? {},
    storageClass: head.StorageClass,
    archived: head.ArchiveStatus !== undefined || (needsRestore(head.StorageClass) && !restored),
  };
}
