import { ListObjectVersionsCommand, type S3Client } from '@aws-sdk/client-s3';
import type { SelftestReport } from '@baler/service';

/** The status of each check that does not count as passed, by its name. */
export function notPassed({ checks }: SelftestReport): Record<string, string> {
  return Object.fromEntries(checks.filter(({ ok }) => !ok).map(({ name, status }) => [name, status]));
}

/** Every version and delete marker, but for the search index, which the stack rewrites when it likes. */
export async function versionsIn(s3: S3Client, Bucket: string): Promise<string[]> {
  const { Versions = [], DeleteMarkers = [] } = await s3.send(new ListObjectVersionsCommand({ Bucket }));
  return [...Versions, ...DeleteMarkers]
    .map(({ Key, VersionId }) => `${Key} ${VersionId}`)
    .filter((key) => !key.startsWith('.quilt/baler/index/'));
}
