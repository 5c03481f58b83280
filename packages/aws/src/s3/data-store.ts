import {
  DeleteObjectCommand,
  GetObjectLegalHoldCommand,
  GetObjectLockConfigurationCommand,
  ListObjectVersionsCommand,
  PutObjectLegalHoldCommand,
} from '@aws-sdk/client-s3';
import type { DataStore, ObjectVersion } from '@baler/store';
import { Connections, type S3StoreOptions } from './connections.ts';
import { failureOf, isAbsent, required } from './failure.ts';
import { uploading } from './uploads.ts';

/** Each call is tried once, and `retryingDataStore` adds the retries. */
export function createDataStore(options: S3StoreOptions = {}): DataStore {
  const connections = new Connections(options, 1);
  return {
    ...uploading(connections),

    hasObjectLock: (bucket, { signal }) =>
      connections.use({ verb: 'check the Object Lock of', bucket, signal }, async ({ client }) => {
        try {
          const answer = await client.send(new GetObjectLockConfigurationCommand({ Bucket: bucket }), {
            abortSignal: signal,
          });
          return answer.ObjectLockConfiguration?.ObjectLockEnabled === 'Enabled';
        } catch (error) {
          if (failureOf(error).code === 'ObjectLockConfigurationNotFoundError') return false;
          throw error;
        }
      }),

    hold: ({ bucket, key, versionId }, { signal }) =>
      connections.use({ verb: 'hold', bucket, key, signal }, async ({ client, input }) => {
        const command = new PutObjectLegalHoldCommand({
          ...input,
          Key: key,
          VersionId: versionId,
          LegalHold: { Status: 'ON' },
        });
        await client.send(command, { abortSignal: signal });
      }),

    isHeld: ({ bucket, key, versionId }, { signal }) =>
      connections.use({ verb: 'check the hold on', bucket, key, signal }, async ({ client, input }) => {
        try {
          const command = new GetObjectLegalHoldCommand({ ...input, Key: key, VersionId: versionId });
          return (await client.send(command, { abortSignal: signal })).LegalHold?.Status === 'ON';
        } catch (error) {
          const failure = failureOf(error);
          // S3 refuses the question for a bucket with no Object Lock, and for a version that never had a hold.
          if (
            isAbsent(failure) ||
            /^(InvalidRequest|NoSuchObjectLockConfiguration)$/.test(failure.code ?? '')
          )
            return false;
          throw error;
        }
      }),

    versions: (bucket, prefix, { signal }) =>
      connections.use(
        { verb: 'list the versions of', bucket, key: prefix, signal },
        async ({ client, input }) => {
          const found: ObjectVersion[] = [];
          for (let from: object | undefined = {}; from; ) {
            const command: ListObjectVersionsCommand = new ListObjectVersionsCommand({
              ...input,
              Prefix: prefix,
              ...from,
            });
            const {
              Versions = [],
              DeleteMarkers = [],
              ...page
            } = await client.send(command, { abortSignal: signal });
            for (const [index, { Key, VersionId, IsLatest = false }] of [
              ...Versions,
              ...DeleteMarkers,
            ].entries()) {
              const isDeleteMarker = index >= Versions.length;
              found.push({
                bucket,
                key: required(Key, 'key'),
                versionId: VersionId,
                isDeleteMarker,
                isCurrent: IsLatest,
              });
            }
            from = page.IsTruncated
              ? { KeyMarker: page.NextKeyMarker, VersionIdMarker: page.NextVersionIdMarker }
              : undefined;
          }
          return found;
        },
      ),

    erase: ({ bucket, key, versionId }, { signal }) =>
      connections.use({ verb: 'erase', bucket, key, signal }, async ({ client, input }) => {
        const command = new DeleteObjectCommand({ ...input, Key: key, VersionId: versionId });
        await client.send(command, { abortSignal: signal });
      }),
  };
}
