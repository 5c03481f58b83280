import type { BucketInspector, StoreContext } from '@baler/store';
import { conditionalWrites } from './conditional-writes.ts';
import { examine, fine, type HealthFinding, type OnFault, type Verdict } from './finding.ts';
import { type InspectableStack, LOCAL_STACK_NAME } from './inspectable-stack.ts';
import { judgeLifecycle } from './lifecycle.ts';

const SAMPLE_KEYS = 20;

export interface BucketExam {
  readonly stack: InspectableStack;
  readonly bucket: string;
  /** Whether a source that is on depends on the bucket's events. */
  readonly needsEvents: boolean;
}

/** What it takes to look at a bucket, with or without a stack. */
export interface BucketAccess {
  readonly engine: StoreContext;
  readonly buckets: BucketInspector;
}

const needs = (permission: string): OnFault => ({ severity: 'unknown', permission });

export async function examineBucket(exam: BucketExam): Promise<HealthFinding[]> {
  const { stack, bucket } = exam;
  const subject = `s3://${bucket}`;
  const checks = dataChecks(
    stack,
    bucket,
    stack.config.event_bus === null && stack.name === LOCAL_STACK_NAME,
  );
  if (stack.config.event_bus !== null) {
    checks.push(
      examine('notifications', subject, needs('s3:GetBucketNotification'), () => notifications(exam)),
      examine('region', subject, needs('s3:ListBucket'), () => region(exam)),
    );
  }
  return (await Promise.all(checks)).flat();
}

/** Whether a bucket can hold packages, and keep what they pin. */
export async function examineLoneBucket(means: BucketAccess, bucket: string): Promise<HealthFinding[]> {
  const writes = examine('conditional-writes', `s3://${bucket}`, needs('s3:PutObject under .quilt/'), () =>
    conditionalWrites(means.engine, bucket),
  );
  return (await Promise.all([...dataChecks(means, bucket, false), writes])).flat();
}

function dataChecks(
  { engine, buckets }: BucketAccess,
  bucket: string,
  isLocal: boolean,
): Promise<HealthFinding[]>[] {
  const subject = `s3://${bucket}`;
  const reading = { severity: 'error', permission: 's3:ListBucket, s3:GetObject and any KMS key' } as const;
  return [
    examine('access', subject, reading, () => access(engine, bucket)),
    examine('versioning', subject, needs('s3:GetBucketVersioning'), () =>
      versioning(buckets, bucket, isLocal),
    ),
    examine('lifecycle', subject, needs('s3:GetLifecycleConfiguration'), () =>
      buckets.lifecycleRules(bucket).then(judgeLifecycle),
    ),
  ];
}

/** Reads a byte, because only a read shows whether the object's KMS key may be used. */
async function access({ store }: StoreContext, bucket: string): Promise<Verdict> {
  const { objects } = await store.list({ bucket, prefix: '', maxKeys: SAMPLE_KEYS });
  const sample = objects.find(({ size, archived }) => size > 0 && !archived);
  const content = sample && (await store.read({ bucket, key: sample.key }, { range: { start: 0, end: 1 } }));
  if (!content) return fine('You can list it. No object was found to try reading.');
  for await (const _byte of content.body) break;
  return fine('You can list and read it.');
}

async function versioning(buckets: BucketInspector, bucket: string, isLocal: boolean): Promise<Verdict> {
  const status = await buckets.versioning(bucket);
  if (status === 'enabled') return fine('Versioning is on.');
  return {
    severity: 'warning',
    message: `Versioning is ${status === 'never' ? 'off' : status}, so overwriting a file breaks the revisions that hold it.`,
    fix: `aws ${isLocal ? '--endpoint-url "$AWS_ENDPOINT_URL" ' : ''}s3api put-bucket-versioning --bucket ${bucket} --versioning-configuration Status=Enabled`,
  };
}

async function notifications({ stack, bucket, needsEvents }: BucketExam): Promise<Verdict> {
  if (await stack.buckets.sendsEvents(bucket)) return fine('It sends its events to EventBridge.');
  return {
    severity: needsEvents ? 'error' : 'warning',
    message: 'It sends no events to EventBridge, so an upload to it starts no job.',
    fix:
      "Turn on Amazon EventBridge under the bucket's Properties in the S3 console, or in the stack that owns it. " +
      'put-bucket-notification-configuration would replace its other notifications.',
  };
}

async function region({ stack: { buckets, state }, bucket, needsEvents }: BucketExam): Promise<Verdict> {
  const [theirs, ours] = await Promise.all([buckets.region(bucket), buckets.region(state.name)]);
  if (theirs === ours) return fine(`It is in ${ours}, with the stack.`);
  return {
    severity: needsEvents ? 'error' : 'warning',
    message: `It is in ${theirs} and the stack in ${ours}. Its events do not arrive, and reads cost transfer fees.`,
    fix: `Deploy another stack in ${theirs} for this bucket.`,
  };
}
