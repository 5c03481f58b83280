import { Readable } from 'node:stream';
import {
  AbortMultipartUploadCommand,
  ListMultipartUploadsCommand,
  PutObjectCommand,
  type PutObjectCommandInput,
  type PutObjectOutput,
  type S3Client,
} from '@aws-sdk/client-s3';
import { Upload } from '@aws-sdk/lib-storage';
import type { ObjectLocation, WriteOptions, WriteOutcome } from '@baler/store';
import type { Connection, Connections } from './connections.ts';
import { failureOf, isConflict } from './failure.ts';
import { bareEtag, headObject } from './head.ts';

type Body = Uint8Array | AsyncIterable<Uint8Array>;

/** A stream holds about 32 MiB at most, and can reach S3's 10,000 parts: 78 GiB. */
const PART_BYTES = 8 * 1024 * 1024;
const PARTS_IN_FLIGHT = 2;
const MAX_UPLOADS_DISCARDED = 20;

export async function writeObject(
  connections: Connections,
  object: ObjectLocation,
  body: Body,
  options: WriteOptions,
): Promise<WriteOutcome> {
  const bodyErrors: unknown[] = [];
  async function* watched(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    try {
      for await (const piece of pieces) {
        options.signal?.throwIfAborted();
        yield piece;
      }
    } catch (error) {
      bodyErrors.push(error);
      throw error;
    }
  }
  const content = body instanceof Uint8Array ? body : watched(body);
  const operation = { verb: 'write', bucket: object.bucket, key: object.key, signal: options.signal };
  try {
    return await connections.use(operation, async (connection) => {
      const outcome = await write(connection, object, content, options);
      // The body's own error may look like S3's refusal.
      if (bodyErrors.length > 0) throw bodyErrors[0];
      return outcome;
    });
  } catch (error) {
    throw bodyErrors.length > 0 ? bodyErrors[0] : error;
  }
}

async function write(
  connection: Connection,
  { bucket, key }: ObjectLocation,
  body: Body,
  { condition, metadata, contentType, signal }: WriteOptions,
): Promise<WriteOutcome> {
  const ifMatch = condition && 'ifMatch' in condition ? condition.ifMatch : undefined;
  // MinIO lets If-Match create a missing key. Looking first leaves only a delete in the same instant.
  if (ifMatch !== undefined && connection.endpoint !== undefined) {
    if (!(await headObject(connection, { bucket, key }, { signal }))) return { kind: 'conflict' };
  }
  const input: PutObjectCommandInput = {
    ...connection.input,
    Key: key,
    Metadata: metadata,
    ContentType: contentType,
    IfMatch: ifMatch === undefined ? undefined : `"${ifMatch}"`,
    IfNoneMatch: condition && ifMatch === undefined ? '*' : undefined,
  };
  try {
    const answer = await send(connection.client, input, body, signal);
    const etag = bareEtag(answer.ETag);
    // Only a multipart upload's ETag ends in a part count.
    if (/-\d+$/.test(etag)) await discardAbandonedUploads(connection, key);
    return { kind: 'written', etag, versionId: answer.VersionId };
  } catch (error) {
    if (condition && isConflict(failureOf(error))) return { kind: 'conflict' };
    throw error;
  }
}

async function send(
  client: S3Client,
  input: PutObjectCommandInput,
  body: Body,
  signal: AbortSignal | undefined,
): Promise<PutObjectOutput> {
  if (body instanceof Uint8Array) {
    return client.send(new PutObjectCommand({ ...input, Body: body }), { abortSignal: signal });
  }
  return new Upload({
    client: uploadClient(client, input, signal),
    params: { ...input, Body: Readable.from(ignoringThrow(body)) },
    partSize: PART_BYTES,
    queueSize: PARTS_IN_FLIGHT,
  }).done();
}

/** A destroyed Readable throws into its source, which would pass for an error of the body itself. */
function ignoringThrow(body: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const pieces = body[Symbol.asyncIterator]();
  return {
    [Symbol.asyncIterator]: () => ({ next: () => pieces.next(), return: pieces.return?.bind(pieces) }),
  };
}

/**
 * Upload's own abort returns before the parts are discarded, and a failure to discard them hides the
 * first error. So the signal goes to each request but that last one, which is left to a lifecycle rule
 * if it fails.
 */
function uploadClient(client: S3Client, input: PutObjectCommandInput, signal?: AbortSignal): S3Client {
  const send = (command: Parameters<S3Client['send']>[0]): Promise<unknown> => {
    if (!(command instanceof AbortMultipartUploadCommand))
      return client.send(command, { abortSignal: signal });
    const discard = new AbortMultipartUploadCommand({ ...command.input, RequestPayer: input.RequestPayer });
    return client.send(discard).catch(() => undefined);
  };
  return Object.create(client, { send: { value: send } });
}

/**
 * A process that is killed cannot abort its upload, so whoever next completes one of that key does. A live
 * rival that is cut off this way sees a conflict or a fault, and retries. Failing here costs only storage.
 */
async function discardAbandonedUploads({ client, input }: Connection, key: string): Promise<void> {
  const query = { ...input, Prefix: key, MaxUploads: MAX_UPLOADS_DISCARDED };
  const listed = await client.send(new ListMultipartUploadsCommand(query)).catch(() => undefined);
  const discards = (listed?.Uploads ?? [])
    .filter(({ Key }) => Key === key)
    .map(({ UploadId }) => client.send(new AbortMultipartUploadCommand({ ...input, Key: key, UploadId })));
  await Promise.allSettled(discards);
}
