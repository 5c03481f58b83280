import { GetObjectCommand, HeadObjectCommand, type HeadObjectOutput } from '@aws-sdk/client-s3';
import type { ObjectRef } from '@baler/store';
import type { Connection } from './connections.ts';
import { failureOf, isAbsent } from './failure.ts';

/** Undefined when the key or version is missing. */
export async function headObject(
  { client, input }: Connection,
  { key, versionId }: ObjectRef,
  options: { readonly withChecksums?: boolean; readonly signal?: AbortSignal | undefined } = {},
): Promise<HeadObjectOutput | undefined> {
  const object = { ...input, Key: key, VersionId: versionId };
  const ChecksumMode = options.withChecksums ? 'ENABLED' : undefined;
  const sending = { abortSignal: options.signal };
  try {
    return await client.send(new HeadObjectCommand({ ...object, ChecksumMode }), sending);
  } catch (bare) {
    let error = bare;
    const { status } = failureOf(bare);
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
