import { Connections } from '@baler/aws/s3';
import { activeWatches, folderAt, readSources } from '@baler/service';
import pMap from 'p-map';
import type { AwsStack } from '../connect-stack.ts';
import { listBuckets } from '../list-buckets.ts';
import { examineBucket } from './bucket-checks.ts';
import { examine, type Finding } from './finding.ts';
import { examineParts } from './stack-checks.ts';

const BUCKET_CONCURRENCY = 8;
/** For a stack that names no buckets, and so takes all that its credentials reach. */
const MAX_LISTED_BUCKETS = 100;

export interface Diagnosis {
  /** No finding is an error. */
  readonly ok: boolean;
  readonly findings: readonly Finding[];
}

/** Looks for what would leave a run unpackaged or break a package. It only reads, with the caller's credentials. */
export async function examineStack(stack: AwsStack): Promise<Diagnosis> {
  const connections = new Connections({ ...stack.clients, requesterPays: stack.config.requester_pays });
  try {
    const findings = (await Promise.all([examineParts(stack), examineBuckets(stack, connections)])).flat();
    return { ok: findings.every(({ severity }) => severity !== 'error'), findings };
  } finally {
    connections.close();
  }
}

async function examineBuckets(stack: AwsStack, connections: Connections): Promise<Finding[]> {
  // Settings that cannot be read are a finding of their own.
  const sources = await readSources(stack).catch(() => undefined);
  const watches = await activeWatches(stack).catch(() => []);
  const needsEvents = (bucket: string): boolean =>
    sources?.['ro-crate'].enabled || watches.some(({ prefix }) => folderAt(prefix).bucket === bucket);
  const { buckets, findings } = await bucketsOf(stack);
  const examined = await pMap(
    buckets,
    (bucket) => examineBucket({ stack, connections, bucket, needsEvents: needsEvents(bucket) }),
    {
      concurrency: BUCKET_CONCURRENCY,
    },
  );
  return [...findings, ...examined.flat()];
}

async function bucketsOf(stack: AwsStack): Promise<{ buckets: readonly string[]; findings: Finding[] }> {
  const { config, address } = stack;
  if (config.buckets !== 'all') return { buckets: config.buckets, findings: [] };
  let buckets: string[] = [];
  const onFault = { severity: 'unknown', permission: 's3:ListAllMyBuckets' } as const;
  const findings = await examine('access', address.name, onFault, async () => {
    const names = await listBuckets(stack);
    buckets = names.slice(0, MAX_LISTED_BUCKETS);
    if (names.length === buckets.length) return [];
    const message = `Only the first ${buckets.length} of ${names.length} buckets were checked.`;
    return { severity: 'unknown', message, fix: 'List the buckets that matter in BALER_CONFIG.' };
  });
  return { buckets, findings };
}
