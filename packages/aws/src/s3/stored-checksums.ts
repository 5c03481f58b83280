import { GetObjectAttributesCommand, type HeadObjectOutput } from '@aws-sdk/client-s3';
import type { CallOptions, ObjectRef, StoredChecksums } from '@baler/store';
import type { Connection } from './connections.ts';
import { failureOf } from './failure.ts';
import { bareEtag, headObject } from './head.ts';

const SHA256 = /^([A-Za-z0-9+/]{43}=)(?:-(\d+))?$/;
const CRC64 = /^[A-Za-z0-9+/]{11}=$/;
const PARTS_PER_PAGE = 1000;
const MAX_PARTS = 10_000;

export async function storedChecksums(
  connection: Connection,
  object: ObjectRef,
  { signal }: CallOptions,
): Promise<StoredChecksums | undefined> {
  const head = await headObject(connection, object, { withChecksums: true, signal }).catch(
    (error: unknown) => {
      // Under SSE-KMS the checksum needs permissions that the rest of a HEAD does not.
      if (failureOf(error).status === 403) return headObject(connection, object, { signal });
      throw error;
    },
  );
  if (!head) return undefined;
  const wholeCrc = head.ChecksumType !== 'COMPOSITE' && CRC64.test(head.ChecksumCRC64NVME ?? '');
  return {
    etag: bareEtag(head.ETag),
    crc64nvme: wholeCrc ? head.ChecksumCRC64NVME : undefined,
    sha256: await sha256Of(connection, object, head),
  };
}

async function sha256Of(
  connection: Connection,
  object: ObjectRef,
  head: HeadObjectOutput,
): Promise<StoredChecksums['sha256']> {
  const [, value, partCount] = SHA256.exec(head.ChecksumSHA256 ?? '') ?? [];
  if (value === undefined) return undefined;
  // Stores differ in which sign of a composite they give, so "whole" needs all of them to be missing.
  const singleUpload = /^[0-9a-f]{32}$/i.test(bareEtag(head.ETag)) && !head.PartsCount;
  if (singleUpload && partCount === undefined && head.ChecksumType !== 'COMPOSITE') {
    return { kind: 'whole', value };
  }
  // The parts only save a read, so a store that will not list them is no reason to fail.
  const sizes = await partSizesOf(connection, object, head).catch(() => undefined);
  const addsUp = sizes?.reduce((sum, size) => sum + size, 0) === head.ContentLength;
  const counted = partCount === undefined ? head.ChecksumType === 'COMPOSITE' : sizes?.length === +partCount;
  return { kind: 'composite', value, partSizes: addsUp && counted && sizes?.length ? sizes : undefined };
}

async function partSizesOf(
  connection: Connection,
  object: ObjectRef,
  head: HeadObjectOutput,
): Promise<number[] | undefined> {
  const pinned = head.VersionId !== undefined && head.VersionId !== 'null';
  const sizes: number[] = [];
  let marker: string | undefined;
  do {
    const command = new GetObjectAttributesCommand({
      ...connection.input,
      Key: object.key,
      VersionId: pinned ? head.VersionId : object.versionId,
      // MinIO answers only one attribute a call.
      ObjectAttributes: ['ObjectParts'],
      MaxParts: PARTS_PER_PAGE,
      PartNumberMarker: marker,
    });
    const { ObjectParts: page } = await connection.client.send(command);
    if (!page?.Parts?.length || sizes.length >= MAX_PARTS) return undefined;
    sizes.push(...page.Parts.map(({ Size }) => Size ?? Number.NaN));
    marker = page.IsTruncated ? page.NextPartNumberMarker : undefined;
  } while (marker !== undefined);
  // With no version to pin, the parts may belong to an object that has since replaced this one.
  return pinned || (await headObject(connection, object))?.ETag === head.ETag ? sizes : undefined;
}
