import { DeleteObjectCommand, DeleteObjectsCommand } from '@aws-sdk/client-s3';
import pMap from 'p-map';
import type { Connections } from './connections.ts';

const KEYS_PER_BATCH = 1000;
const DELETES_IN_FLIGHT = 8;

/** XML cannot carry every key, and a parser that trims or unescapes wrongly would delete another one. */
const SAFE_IN_XML = /^[\w./=@:+-]+$/;

export async function deleteObjects(
  connections: Connections,
  bucket: string,
  keys: readonly string[],
): Promise<void> {
  const safe = keys.filter((key) => SAFE_IN_XML.test(key));
  const batches = keys.filter((key) => !SAFE_IN_XML.test(key)).map((key) => [key]);
  for (let start = 0; start < safe.length; start += KEYS_PER_BATCH) {
    batches.push(safe.slice(start, start + KEYS_PER_BATCH));
  }
  await pMap(batches, (batch) => deleteBatch(connections, bucket, batch), { concurrency: DELETES_IN_FLIGHT });
}

function deleteBatch(connections: Connections, bucket: string, keys: readonly string[]): Promise<void> {
  const key = keys.length === 1 ? keys[0] : undefined;
  const operation = { verb: key === undefined ? `delete ${keys.length} keys in` : 'delete', bucket, key };
  return connections.use(operation, async ({ client, input }) => {
    if (key !== undefined) {
      await client.send(new DeleteObjectCommand({ ...input, Key: key }));
      return;
    }
    const Delete = { Objects: keys.map((Key) => ({ Key })), Quiet: true };
    const { Errors = [] } = await client.send(new DeleteObjectsCommand({ ...input, Delete }));
    const refusal = Errors.find(({ Code }) => Code !== 'NoSuchKey');
    if (!refusal) return;
    // The batch as a whole answers 200, so each refusal has a code and no status.
    const $metadata = { httpStatusCode: refusal.Code === 'AccessDenied' ? 403 : 500 };
    throw Object.assign(new Error(`${refusal.Key}: ${refusal.Message}`), { code: refusal.Code, $metadata });
  });
}
