import {
  AbortMultipartUploadCommand,
  CompleteMultipartUploadCommand,
  CopyObjectCommand,
  CreateMultipartUploadCommand,
  ListMultipartUploadsCommand,
  ListPartsCommand,
  UploadPartCopyCommand,
} from '@aws-sdk/client-s3';
import { type ChunkedHashType, encodeKey } from '@baler/manifest';
import { type Chunk, type CopySource, type DataStore, readUpTo, type WriteOutcome } from '@baler/store';
import type { Connection, Connections } from './connections.ts';
import { failureOf, isConflict, required } from './failure.ts';
import { bareEtag, headObject } from './head.ts';
import { type PlainRequest, signedRequest } from './signed-request.ts';

const CHECKSUMS = {
  'sha2-256-chunked': { algorithm: 'SHA256', field: 'ChecksumSHA256', combined: 'COMPOSITE' },
  CRC64NVME: { algorithm: 'CRC64NVME', field: 'ChecksumCRC64NVME', combined: 'FULL_OBJECT' },
} as const;

type Uploading = Omit<DataStore, 'hasObjectLock' | 'hold' | 'isHeld' | 'versions' | 'erase'>;

/** The only condition that these take is `ifAbsent`. */
export function uploading(connections: Connections): Uploading {
  return {
    put: (to, type, chunk, { condition, contentType, signal }) =>
      connections.use({ verb: 'write', ...to, signal }, (connection) => {
        const headers = {
          'content-type': contentType ?? 'application/octet-stream',
          ...(condition && { 'if-none-match': '*' }),
        };
        return orConflict(putChunk(connection, type, chunk, { key: to.key, query: {}, headers, signal }));
      }),

    copy: (from, to, type, { condition, signal }) =>
      connections.use({ verb: 'copy to', ...to, signal }, async ({ client, input }) => {
        const { algorithm, field } = CHECKSUMS[type];
        const command = new CopyObjectCommand({
          ...input,
          Key: to.key,
          ...sourceOf(from),
          ChecksumAlgorithm: algorithm,
          IfNoneMatch: condition && '*',
        });
        const copying = client.send(command, { abortSignal: signal });
        return orConflict(
          copying.then(({ CopyObjectResult: result, VersionId }) => ({
            etag: bareEtag(result?.ETag),
            versionId: VersionId,
            digest: result?.[field],
          })),
        );
      }),

    async beginUpload({ bucket, key, hashType }, { like, metadata, contentType, signal }) {
      const model =
        like &&
        (await connections.use({ verb: 'look up', ...like, signal }, (connection) =>
          headObject(connection, like, { signal }),
        ));
      return connections.use({ verb: 'begin to write', bucket, key, signal }, async ({ client, input }) => {
        const command = new CreateMultipartUploadCommand({
          ...input,
          Key: key,
          ChecksumAlgorithm: hashType && CHECKSUMS[hashType].algorithm,
          ChecksumType: hashType && CHECKSUMS[hashType].combined,
          ContentType: contentType ?? model?.ContentType,
          ContentEncoding: model?.ContentEncoding,
          ContentDisposition: model?.ContentDisposition,
          Metadata: { ...model?.Metadata, ...metadata },
        });
        return required((await client.send(command, { abortSignal: signal })).UploadId, 'upload id');
      });
    },

    openUploads: ({ bucket, key }, { signal }) =>
      connections.use({ verb: 'list the uploads of', bucket, key, signal }, async ({ client, input }) => {
        const command = new ListMultipartUploadsCommand({ ...input, Prefix: key });
        const { Uploads = [] } = await client.send(command, { abortSignal: signal });
        return Uploads.flatMap(({ Key, UploadId }) => (Key === key && UploadId) || []);
      }),

    parts: ({ bucket, key, id, hashType }, { signal }) =>
      connections.use({ verb: 'list the parts of', bucket, key, signal }, async ({ client, input }) => {
        const found = [];
        // The SDK's paginator ignores IsTruncated, and never ends on MinIO, whose last page has the marker "0".
        let PartNumberMarker: string | undefined;
        do {
          const command = new ListPartsCommand({ ...input, Key: key, UploadId: id, PartNumberMarker });
          const page = await client.send(command, { abortSignal: signal });
          found.push(...(page.Parts ?? []));
          PartNumberMarker = page.IsTruncated && page.Parts?.length ? page.NextPartNumberMarker : undefined;
        } while (PartNumberMarker);
        return found.map((part) => ({
          chunk: required(part.PartNumber, 'part number') - 1,
          etag: bareEtag(part.ETag),
          digest: (hashType && part[CHECKSUMS[hashType].field]) || undefined,
        }));
      }),

    putPart: ({ bucket, key, id, hashType = 'sha2-256-chunked' }, chunk, content, { signal }) =>
      connections.use({ verb: 'write', bucket, key, signal }, async (connection) => {
        const query = { partNumber: `${chunk + 1}`, uploadId: id };
        const { etag } = await putChunk(connection, hashType, content, { key, query, headers: {}, signal });
        return { chunk, etag, digest: content.digest };
      }),

    copyPart: ({ bucket, key, id, hashType }, chunk, from, { signal }) =>
      connections.use({ verb: 'copy to', bucket, key, signal }, async ({ client, input }) => {
        const command = new UploadPartCopyCommand({
          ...input,
          Key: key,
          UploadId: id,
          PartNumber: chunk + 1,
          ...sourceOf(from),
          CopySourceRange: `bytes=${from.start}-${from.end - 1}`,
        });
        try {
          const { CopyPartResult: result } = await client.send(command, { abortSignal: signal });
          return {
            chunk,
            etag: bareEtag(result?.ETag),
            digest: hashType && result?.[CHECKSUMS[hashType].field],
          };
        } catch (error) {
          // These are the words of MinIO, which computes no checksum for a part that it copies.
          if (hashType && failureOf(error).detail.includes('checksum missing')) return 'no-checksums';
          throw error;
        }
      }),

    completeUpload: ({ bucket, key, id, hashType }, parts, { condition, signal }) =>
      connections.use({ verb: 'write', bucket, key, signal }, ({ client, input }) => {
        const Parts = parts.map(({ chunk, etag, digest }) => ({
          PartNumber: chunk + 1,
          ETag: `"${etag}"`,
          ...(hashType && { [CHECKSUMS[hashType].field]: digest }),
        }));
        const command = new CompleteMultipartUploadCommand({
          ...input,
          Key: key,
          UploadId: id,
          MultipartUpload: { Parts },
          ChecksumType: hashType && CHECKSUMS[hashType].combined,
          IfNoneMatch: condition && '*',
        });
        const completing = client.send(command, { abortSignal: signal });
        return orConflict(
          completing.then(({ ETag, VersionId }) => ({ etag: bareEtag(ETag), versionId: VersionId })),
        );
      }),

    abortUpload: ({ bucket, key, id }, { signal }) =>
      connections.use({ verb: 'discard an upload of', bucket, key, signal }, async ({ client, input }) => {
        const command = new AbortMultipartUploadCommand({ ...input, Key: key, UploadId: id });
        await client.send(command, { abortSignal: signal }).catch((error: unknown) => {
          if (failureOf(error).code !== 'NoSuchUpload') throw error;
        });
      }),
  };
}

async function putChunk(
  connection: Connection,
  type: ChunkedHashType,
  { bytes, digest }: Chunk,
  request: PlainRequest,
): Promise<{ etag: string; versionId: string | undefined }> {
  const checksum = `x-amz-checksum-${CHECKSUMS[type].algorithm.toLowerCase()}`;
  const headers = { ...request.headers, 'content-length': `${bytes.length}`, [checksum]: digest };
  const response = await signedRequest(connection, { ...request, headers, body: bytes });
  await readUpTo(response, 0);
  return {
    etag: bareEtag(response.headers.etag),
    versionId: response.headers['x-amz-version-id']?.toString(),
  };
}

/** The SDK does not encode the source. */
function sourceOf({ bucket, key, versionId, etag }: CopySource): {
  CopySource: string;
  CopySourceIfMatch: string;
} {
  const version = versionId === undefined ? '' : `?versionId=${encodeURIComponent(versionId)}`;
  return { CopySource: `${bucket}/${encodeKey(key)}${version}`, CopySourceIfMatch: `"${etag}"` };
}

async function orConflict<Written extends Omit<Extract<WriteOutcome, { kind: 'written' }>, 'kind'>>(
  writing: Promise<Written>,
): Promise<(Written & { kind: 'written' }) | { kind: 'conflict' }> {
  try {
    return { ...(await writing), kind: 'written' };
  } catch (error) {
    if (isConflict(failureOf(error))) return { kind: 'conflict' };
    throw error;
  }
}
