import {
  bucketNameProblem,
  ignoreStoreError,
  PackagingError,
  quote,
  REGISTRY_PREFIX,
  type StoreContext,
} from '@baler/store';
import { outputTaken, type PackageExport } from './export-package.ts';
import type { Exportable } from './exportable.ts';

/** Within S3's 10,000 parts, at the size of part that the store uploads. */
const MAX_S3_OUTPUT_GIB = 150;
/** More than a member's two headers and its line in a bag's manifest take, beside three copies of its key. */
const MEMBER_OVERHEAD_BYTES = 600;

/** Gives the URL that was written. The key is taken as typed, and after a final "/" comes the export's name. */
export async function saveToS3(
  { store, signal }: StoreContext,
  made: PackageExport,
  url: string,
  force: boolean,
): Promise<string> {
  const [bucket = '', ...segments] = url.slice('s3://'.length).split('/');
  const key = segments.join('/') + (segments.at(-1) ? '' : made.fileName);
  if (bucketNameProblem(bucket) !== undefined || key.startsWith(REGISTRY_PREFIX)) {
    throw new PackagingError(
      'InvalidRequest',
      `${quote(url)} cannot be the output. Write it as s3://bucket/key, with a key outside .quilt/.`,
    );
  }
  const output = `s3://${bucket}/${key}`;
  // Only to spare a long upload. The condition decides, also for those who may write and not read.
  if (!force && (await store.head({ bucket, key }).catch(ignoreStoreError))) throw outputTaken(output);
  const outcome = await store.write({ bucket, key }, made.body, {
    condition: force ? undefined : { ifAbsent: true },
    contentType: made.mediaType,
    signal,
  });
  if (outcome.kind === 'conflict') throw outputTaken(output);
  return output;
}

export async function refuseOversized({ entries }: Exportable): Promise<void> {
  let boundBytes = 0;
  for await (const { logicalKey, size } of entries)
    boundBytes += size + MEMBER_OVERHEAD_BYTES + 3 * Buffer.byteLength(logicalKey);
  if (boundBytes <= MAX_S3_OUTPUT_GIB * 1024 ** 3) return;
  throw new PackagingError(
    'LimitExceeded',
    `An export to S3 holds ${MAX_S3_OUTPUT_GIB} GiB at most, and this one may take ${boundBytes} bytes. ` +
      `Export to "-", and pipe that to "aws s3 cp - s3://BUCKET/KEY --expected-size ${boundBytes}".`,
  );
}
