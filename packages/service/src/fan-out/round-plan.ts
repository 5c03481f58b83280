import { createHash } from 'node:crypto';
import { headerLine } from '@baler/manifest';
import type { PlanState, Prepared, Shard, Target } from '@baler/pack';
import { type Base, headRecord } from '@baler/registry';
import * as z from 'zod';
import type { WorkArea } from '../jobs/work-area.ts';
import { warnings } from '../state/job-record.ts';

const count = z.int().nonnegative();
const text = z.string();

const target: z.ZodType<Target> = z
  .looseObject({
    folder: z.object({ bucket: text, prefix: text }),
    registry: text,
    name: text,
    nameIsInferred: z.boolean(),
    metadataFile: z.object({ bucket: text, key: text, versionId: text.optional() }).optional(),
    warnings,
  })
  .transform((parsed) => ({ metadataFile: undefined, ...parsed }));

const head = z.object({
  value: headRecord,
  etag: text,
  unknownFields: z.record(text, z.unknown()).optional(),
});

const base: z.ZodType<Base> = z
  .object({ head: head.optional(), latest: text.optional() })
  .transform(({ head, latest }) => ({ head, latest }));

const abridgedItems = z.object({ named: z.array(text), count });

const planState: z.ZodType<PlanState> = z
  .looseObject({
    next: z
      .object({ withVersions: z.boolean(), cursor: text.optional(), startAfter: text.optional() })
      .optional(),
    census: z.looseObject({
      entries: count,
      bytes: count,
      unversioned: count,
      filteredOut: count,
      badKeys: abridgedItems,
      markersWithBytes: abridgedItems,
      openFiles: z.array(z.object({ key: text, size: count })),
    }),
    filesToRead: count,
    bytesToRead: count,
    unindexed: count,
  })
  .transform((parsed) => ({ next: undefined, ...parsed }));

/** The files of one listing step, each named `<id>-<number>`. A step that is repeated takes a new id. */
const segment = z.object({ id: text, known: count, shards: count });

const roundPlan = z.object({
  target,
  base,
  /** The top hash that the job had already committed when the round began. */
  committed: text.optional(),
  /** Of the header, and any list of files, that the listing was made for. */
  header_digest: text,
  state: planState,
  segments: z.array(segment),
});

const shardFile: z.ZodType<{ tasks: Shard }> = z.object({
  tasks: z.array(
    z.object({
      key: text,
      version: text,
      etag: text,
      size: count,
      at: z.object({ bucket: text, key: text }).optional(),
      firstChunk: count,
      endChunk: count,
      tryStored: z.boolean(),
    }),
  ),
});

export type Segment = z.infer<typeof segment>;
export type RoundPlan = z.infer<typeof roundPlan>;

export function workName(
  round: number,
  kind: 'plans' | 'indexes' | 'known' | 'shards' | 'results',
  id: string,
): string {
  return `${round}/${kind}/${id}`;
}

/** The steps package what the consumer resolved, which is also what the breaker was asked about. */
export function saveTarget(work: WorkArea, resolved: Target): Promise<void> {
  return work.save('target', { target: resolved });
}

/** Undefined for an execution that an older release started. */
export async function findTarget(work: WorkArea): Promise<Target | undefined> {
  return (await work.find('target', z.object({ target })))?.target;
}

export function loadPlan(work: WorkArea, round: number, id: string): Promise<RoundPlan> {
  return work.load(workName(round, 'plans', id), roundPlan);
}

export async function loadShard(work: WorkArea, round: number, id: string): Promise<Shard> {
  return (await work.load(workName(round, 'shards', id), shardFile)).tasks;
}

export function shardCount({ segments }: RoundPlan): number {
  return segments.reduce((sum, { shards }) => sum + shards, 0);
}

export function* fileIds(segments: readonly Segment[], kind: 'known' | 'shards'): Generator<string> {
  for (const { id, [kind]: files } of segments) {
    for (let number = 0; number < files; number += 1) yield `${id}-${number}`;
  }
}

export function headerDigest({ header, members }: Prepared): string {
  return createHash('sha256')
    .update(headerLine(header) + (members?.etag ?? ''))
    .digest('hex');
}
