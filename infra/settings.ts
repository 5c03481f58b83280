import {
  allSourceChanges,
  DEFAULT_BREAKER,
  DEFAULT_FAN_OUT,
  type StackConfig,
  stackConfig,
} from '@baler/service';
import { bucketNameProblem, nearestName } from '@baler/store';
import { Token } from 'aws-cdk-lib';
import { RetentionDays } from 'aws-cdk-lib/aws-logs';
import * as z from 'zod';
import { capacityDefaults, concurrentLambdas, LEAST_MEMORY_MIB } from './capacity.ts';
import { hostedConsole, servingProblems } from './console-settings.ts';
import { registryProblems } from './default-registries.ts';
import {
  declaredRecipes,
  declaredWatches,
  watchableOf,
  watchablePrefixes,
  watchingProblems,
} from './watch-settings.ts';

/** Queues keep a message for 14 days, and its job's record must outlast it. */
const MIN_JOB_RETENTION_DAYS = 15;
const LOG_PERIODS = Object.values(RetentionDays).filter((days) => typeof days === 'number');

/** A token's value is known only at deployment, so it cannot be checked here. */
function text(problemOf: (value: string) => string | undefined): z.ZodString {
  return z.string().superRefine((value, context) => {
    const message = Token.isUnresolved(value) ? undefined : problemOf(value);
    if (message !== undefined) context.addIssue({ code: 'custom', message });
  });
}

function matching(pattern: RegExp, wanted: string): z.ZodString {
  return text((value) => (pattern.test(value) ? undefined : `${JSON.stringify(value)} is not ${wanted}.`));
}

/** For every object among the options, including those whose schemas are the engine's. */
const nameUnknownOptions: z.core.$ZodErrorMap = (issue) => {
  if (issue.code !== 'unrecognized_keys' || !(issue.inst instanceof z.ZodObject)) return undefined;
  const known = Object.keys(issue.inst.shape);
  const unknownOption = (key: string): string => {
    const nearest = nearestName(key, known);
    return `There is no option ${JSON.stringify(key)}.${nearest ? ` Did you mean "${nearest}"?` : ''}`;
  };
  return issue.keys.map(unknownOption).join(' ');
};

function aliasProblem(name: string): string | undefined {
  if (!/(-s3alias|--ol-s3|\.mrap)$/.test(name)) return undefined;
  return `${JSON.stringify(name)} is an access point's alias, which neither a policy nor an event can name. Give the bucket's own name.`;
}

const bucket = z
  .preprocess(
    (given) => (typeof given === 'string' ? { name: given } : given),
    z.strictObject({
      name: z.preprocess(
        (name) => (typeof name === 'string' ? name.replace(/^s3:\/\/([^/]+)\/?$/, '$1') : name),
        text((name) => bucketNameProblem(name) ?? aliasProblem(name)),
      ),
      readOnly: z.boolean().default(false),
      requesterPays: z.boolean().default(false),
      notifications: z.boolean().optional(),
    }),
  )
  .transform((given) => ({
    ...given,
    notifications: given.notifications ?? !(given.readOnly || given.requesterPays),
  }));

const buckets = z.array(bucket).superRefine((all, context) => {
  const refuse = (message: string): void => context.addIssue({ code: 'custom', message });
  const repeated = all.find(({ name }, index) => all.findIndex((other) => other.name === name) < index);
  if (repeated) refuse(`"${repeated.name}" is listed twice. Keep one entry.`);
  if (all.every(({ readOnly }) => readOnly)) refuse('Name at least one bucket that can hold packages.');
});

const MIB = 1024 ** 2;

/** One Lambda can read 16 GiB several times over before its timeout. */
const fanOut = z.strictObject({
  inlineMiB: z
    .int()
    .min(0)
    .max(16_384)
    .default(DEFAULT_FAN_OUT.inline_bytes / MIB),
  inlineFiles: z.int().min(0).max(100_000).default(DEFAULT_FAN_OUT.inline_files),
  shardMiB: z
    .int()
    .min(8)
    .max(16_384)
    .default(DEFAULT_FAN_OUT.shard_bytes / MIB),
  shardFiles: z.int().min(1).max(10_000).default(DEFAULT_FAN_OUT.shard_files),
  concurrency: z.int().min(1).max(10_000).optional(),
});

const breaker = z.strictObject({
  revisions: z.int().min(1).default(DEFAULT_BREAKER.revisions),
  minutes: z.int().min(1).default(DEFAULT_BREAKER.minutes),
  crateMinutes: z.int().min(1).default(DEFAULT_BREAKER.crate_minutes),
  echoes: z.int().min(1).default(DEFAULT_BREAKER.echoes),
});

const emails = z.array(matching(/^[^@\s]+@[^@\s]+$/, 'a mail address'));

const options = z.strictObject({
  buckets,
  kmsKeyArns: z
    .array(
      matching(/^arn:[a-z-]+:kms:[a-z0-9-]+:\d{12}:key\/[\w-]+$/, 'a key ARN. IAM takes no alias or bare id'),
    )
    .default([]),
  sources: allSourceChanges.default({}),
  watchable: watchablePrefixes,
  watches: declaredWatches,
  recipes: declaredRecipes,
  breaker: breaker.prefault({}),
  eventBus: matching(/^[\w.-]{1,256}$/, 'the name of an event bus').default('default'),
  packageRevisionEvents: z.boolean().default(false),
  hostedConsole: hostedConsole.optional(),
  searchIndex: z.boolean().default(true),
  smallAccount: z.boolean().default(false),
  maxConcurrentJobs: z.int().min(2).max(1000).optional(),
  memoryMiB: z.int().min(LEAST_MEMORY_MIB).max(10_240).optional(),
  scratchMiB: z.int().min(512).max(10_240).default(2048),
  fanOut: fanOut.prefault({}),
  jobRetentionDays: z.int().min(MIN_JOB_RETENTION_DAYS).max(36_500).default(90),
  logRetentionDays: z.literal(LOG_PERIODS).default(RetentionDays.THREE_MONTHS),
  alarmEmails: emails.default([]),
  failureEmails: emails.optional(),
  runbookUrl: z.string().min(1).max(500).default('docs/runbook.md'),
});

const schema = options.transform((settings) => {
  const { memoryMiB, maxConcurrentJobs, hashers } = capacityDefaults(settings.smallAccount);
  return {
    ...settings,
    memoryMiB: settings.memoryMiB ?? memoryMiB,
    maxConcurrentJobs: settings.maxConcurrentJobs ?? maxConcurrentJobs,
    fanOut: { ...settings.fanOut, concurrency: settings.fanOut.concurrency ?? hashers },
  };
});

/** The construct's props, checked and with their defaults. */
export type Settings = z.infer<typeof schema>;

export function parseSettings(props: unknown): Settings {
  const parsed = schema.safeParse(props, { error: nameUnknownOptions });
  const problems = parsed.success
    ? [...watchingProblems(parsed.data), ...registryProblems(parsed.data), ...servingProblems(parsed.data)]
    : [z.prettifyError(parsed.error)];
  if (parsed.success && problems.length === 0) return parsed.data;
  throw new Error(`Baler's settings are not valid:\n${problems.join('\n')}`);
}

export function stackConfigOf(settings: Settings): StackConfig {
  const { crateMinutes, ...limits } = settings.breaker;
  return stackConfig.parse({
    buckets: settings.buckets.map(({ name }) => name),
    requester_pays: settings.buckets.filter(({ requesterPays }) => requesterPays).map(({ name }) => name),
    sources: settings.sources,
    watchable: watchableOf(settings),
    watches: settings.watches,
    recipes: settings.recipes.length > 0 ? settings.recipes : undefined,
    breaker: { ...limits, crate_minutes: crateMinutes },
    event_bus: settings.eventBus,
    package_revision_events: settings.packageRevisionEvents,
    failure_notices: settings.failureEmails && true,
    concurrent_lambdas: concurrentLambdas(settings, watchableOf(settings).length > 0),
    fan_out: {
      inline_bytes: settings.fanOut.inlineMiB * MIB,
      inline_files: settings.fanOut.inlineFiles,
      shard_bytes: settings.fanOut.shardMiB * MIB,
      shard_files: settings.fanOut.shardFiles,
      concurrency: settings.fanOut.concurrency,
    },
  });
}
