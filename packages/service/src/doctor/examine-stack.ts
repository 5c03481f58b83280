import { parseRegistry } from '@baler/registry';
import pMap from 'p-map';
import { S3_EMITTER } from '../events/event-key.ts';
import { folderAt } from '../settings/prefix.ts';
import { SOURCE_NAMES, SOURCES } from '../sources/all-sources.ts';
import { bucketsNamed } from '../stack/named-buckets.ts';
import { activeRecipes } from '../stack/stored-recipes.ts';
import { readSources } from '../stack/stored-sources.ts';
import { activeWatches } from '../stack/stored-watches.ts';
import { type BucketAccess, examineBucket, examineLoneBucket } from './bucket-checks.ts';
import { examine, type HealthFinding } from './finding.ts';
import { type InspectableStack, listBuckets } from './inspectable-stack.ts';
import { examineParts } from './stack-checks.ts';

const BUCKET_CONCURRENCY = 8;
/** For a stack that names no buckets, and so takes all that its credentials reach. */
const MAX_LISTED_BUCKETS = 100;

export interface Diagnosis {
  /** No finding is an error. */
  readonly ok: boolean;
  readonly findings: readonly HealthFinding[];
}

/** Looks for what would leave a run unpackaged or break a package. It only reads, with the caller's credentials. */
export async function examineStack(stack: InspectableStack): Promise<Diagnosis> {
  return diagnosis((await Promise.all([examineParts(stack), examineBuckets(stack)])).flat());
}

/** For a bucket that no stack need serve, named as in s3://lab-data. */
export async function examineRegistry(access: BucketAccess, registry: string): Promise<Diagnosis> {
  return diagnosis(await examineLoneBucket(access, parseRegistry(registry)));
}

function diagnosis(findings: readonly HealthFinding[]): Diagnosis {
  return { ok: findings.every(({ severity }) => severity !== 'error'), findings };
}

async function examineBuckets(stack: InspectableStack): Promise<HealthFinding[]> {
  // Settings that cannot be read are a finding of their own.
  const sources = await readSources(stack).catch(() => undefined);
  const watches = await activeWatches(stack).catch(() => []);
  const needsEvents = (bucket: string): boolean =>
    SOURCE_NAMES.some((name) => sources?.[name].enabled && SOURCES[name].emitter === S3_EMITTER) ||
    watches.some(({ prefix }) => folderAt(prefix).bucket === bucket);
  const { buckets, findings } = await bucketsOf(stack);
  const recipes = await activeRecipes(stack).catch(() => []);
  // A bucket that has been deleted since a setting named it is in no list of buckets.
  const named = [
    ...Object.values(sources ?? {}).flatMap(({ defaults }) => bucketsNamed(defaults)),
    ...watches.flatMap(({ defaults, prefix }) => bucketsNamed(defaults, prefix)),
    ...recipes.flatMap(({ defaults, pattern }) => bucketsNamed(defaults, pattern)),
  ];
  const examined = await pMap(
    new Set([...buckets, ...(stack.config.buckets === 'all' ? named : [])]),
    (bucket) => examineBucket({ stack, bucket, needsEvents: needsEvents(bucket) }),
    { concurrency: BUCKET_CONCURRENCY },
  );
  return [...findings, ...examined.flat()];
}

async function bucketsOf(
  stack: InspectableStack,
): Promise<{ buckets: readonly string[]; findings: HealthFinding[] }> {
  const { config, name } = stack;
  if (config.buckets !== 'all') return { buckets: config.buckets, findings: [] };
  let buckets: string[] = [];
  const onFault = { severity: 'unknown', permission: 's3:ListAllMyBuckets' } as const;
  const findings = await examine('access', name, onFault, async () => {
    const names = await listBuckets(stack);
    buckets = names.slice(0, MAX_LISTED_BUCKETS);
    if (names.length === buckets.length) return [];
    const message = `Only the first ${buckets.length} of ${names.length} buckets were checked.`;
    return { severity: 'unknown', message, fix: 'List the buckets that matter in BALER_CONFIG.' };
  });
  return { buckets, findings };
}
