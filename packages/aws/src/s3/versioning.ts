import { GetBucketVersioningCommand, ListObjectVersionsCommand } from '@aws-sdk/client-s3';
import type { Versioning } from '@baler/store';
import type { Connection } from './connections.ts';
import { failureOf } from './failure.ts';

/** `hidden` means that the credentials may not find out. */
type Finding = Versioning | 'hidden';

/** Short, because a listing made on a stale "never" pins no versions. */
const FRESH_MS = 10_000;

export class VersioningCache {
  readonly #findings = new WeakMap<Connection, { finding: Promise<Finding>; expiresMs: number }>();

  of(connection: Connection): Promise<Finding> {
    const known = this.#findings.get(connection);
    if (known && known.expiresMs > Date.now()) return known.finding;
    const finding = ask(connection);
    this.#findings.set(connection, { finding, expiresMs: Date.now() + FRESH_MS });
    finding.catch(() => this.#findings.delete(connection));
    return finding;
  }
}

export function isDenied(error: unknown): boolean {
  const { status, code } = failureOf(error);
  return status === 403 && (code === undefined || code === 'AccessDenied');
}

async function ask(connection: Connection): Promise<Finding> {
  try {
    const command = new GetBucketVersioningCommand({ Bucket: connection.input.Bucket });
    const { Status } = await connection.client.send(command);
    if (Status === 'Enabled') return 'enabled';
    return Status === 'Suspended' ? 'suspended' : 'never';
  } catch (error) {
    if (failureOf(error).status === 501) return 'never';
    if (isDenied(error)) return inferFromListing(connection);
    throw error;
  }
}

/** One real version id shows that versions are kept. A "null" shows nothing: it may predate versioning. */
async function inferFromListing({ client, input }: Connection): Promise<Finding> {
  try {
    const command = new ListObjectVersionsCommand({ ...input, MaxKeys: 1, EncodingType: 'url' });
    const { Versions = [], DeleteMarkers = [] } = await client.send(command);
    const versionId = (Versions[0] ?? DeleteMarkers[0])?.VersionId;
    return versionId && versionId !== 'null' ? 'enabled' : 'hidden';
  } catch (error) {
    if (isDenied(error)) return 'hidden';
    throw error;
  }
}
