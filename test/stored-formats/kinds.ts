import { addTag, listTags, readHead } from '@baler/registry';
import { updateIndex } from '@baler/registry/search';
import {
  addRecipe,
  changeSource,
  listRecipes,
  listWatches,
  pendingFolders,
  readJob,
  readSources,
  retryJob,
  sweep,
} from '@baler/service';
import { PackagingError, readRecord } from '@baler/store';
import { listChanges } from '../../packages/console/src/change-log.ts';
import { PublishLease } from '../../packages/exchange/src/workflowhub/publish-lease.ts';
import { DATE_FORMAT } from '../../packages/pack/src/crate-step/generate-crate.ts';
import { tagsOn } from '../../packages/registry/src/write/tag-marker.ts';
import { loadPlan, loadShard } from '../../packages/service/src/fan-out/round-plan.ts';
import { findFailure, findSetback } from '../../packages/service/src/fan-out/shard-faults.ts';
import { readTally } from '../../packages/service/src/fan-out/tally.ts';
import { checkBreaker, tripBreaker } from '../../packages/service/src/jobs/breaker.ts';
import { WorkArea } from '../../packages/service/src/jobs/work-area.ts';
import { requestOf } from '../../packages/service/src/state/job-record.ts';
import { type FixtureLab, HUB, readFixture, WANTED_VERSION } from './fixture.ts';

export const FORMAT_1 = readFixture('format-1');
/** Records that came after the first release, and needed no new version. */
export const RECIPES_1 = readFixture('recipes-1');
export const TAGS_1 = readFixture('tags-1');
export const INDEX_1 = readFixture('index-1');
export const CHANGES_1 = readFixture('changes-1');
export const FROZEN = {
  ...FORMAT_1,
  objects: [FORMAT_1, RECIPES_1, TAGS_1, INDEX_1, CHANGES_1].flatMap(({ objects }) => objects),
};
const TAGGED_HASH = 'd9ae3dc5158c3fd2e5ed412a9918d5df392ff20dd670770b0a18909aa3b7f819';
export const RUN_HASH = 'd426e817c657fbf3064bd45cdf22a6038f9d280f86dd3b246776e08f4ce0d608';
export const LARGE_JOB = 'message-7';
const TOKEN = '303f98d7a78631e556ee8638';
const PLAN = '3bdf17edfd79b4fcb72c70ef';

export interface Kind {
  /** As messages name it. */
  readonly what: string;
  /** Matches one object of the fixture. */
  readonly key: RegExp;
  readonly open: (lab: FixtureLab, key: string) => Promise<unknown>;
  readonly holds: unknown;
  /** Ordinary work that replaces the object. */
  readonly rewrite?: (lab: FixtureLab) => Promise<unknown>;
}

const work = ({ stack }: FixtureLab, token = TOKEN) => new WorkArea(stack, LARGE_JOB, token);
export const handle = ({ engine, bucket }: FixtureLab, name: string) => ({
  ...engine,
  registry: bucket,
  name,
});
const lease = ({ engine, bucket }: FixtureLab, version: string) =>
  new PublishLease(engine, bucket, HUB.url, HUB.source, { ...WANTED_VERSION, version });

/** Throws the job's own error, if it fails. */
async function pack(lab: FixtureLab, folder: string, request: object = {}, options: object = {}) {
  const result = await lab.run({ source_prefix: `s3://${lab.bucket}/${folder}/`, ...request }, options);
  if (result.status === 'failed') throw new PackagingError(result.error.code, result.error.message);
  return result;
}

function revise(lab: FixtureLab) {
  lab.put({ 'new.txt': 'new' });
  return pack(lab, 'runs/r1');
}

async function breakerReason({ stack, bucket }: FixtureLab) {
  const job = { generation: 1, attempts: 1, trigger: { type: 'message' } };
  return checkBreaker(stack, job, { registry: bucket, name: 'runs/loop' }).catch((error) => {
    if (error.code !== 'BreakerTripped') throw error;
    return /because (.*?)\./.exec(error.message)[1];
  });
}

async function workRows(lab: FixtureLab) {
  const keys = [];
  await work(lab).readRows(
    `1/results/${PLAN}-0`,
    async (rows) => void keys.push(...rows.map(({ key }) => key)),
  );
  return keys;
}

const job = (id: string, holds: object, rewrite?: Kind['rewrite']): Kind => ({
  what: 'job record',
  key: new RegExp(`^jobs/${id}`),
  open: (lab) => lab.job(id),
  holds,
  rewrite,
});

export const KINDS: readonly Kind[] = [
  {
    what: 'head record',
    key: /heads\/runs\/r1/,
    open: async (lab) => (await readHead(handle(lab, 'runs/r1')))?.value,
    holds: {
      sequence: 2,
      top_hash: RUN_HASH,
      published: true,
      revisions: [{ job: 'message-1', second: 1767225600 }],
    },
    rewrite: revise,
  },
  {
    what: 'hash file',
    key: /hashes\/a0e2.*\/index/,
    open: (lab) => pack(lab, 'runs/r1'),
    holds: { status: 'unchanged', top_hash: RUN_HASH, bytes_read: 0 },
  },
  {
    what: 'hash file',
    key: /checkpoints\/1f00/,
    open: (lab) => pack(lab, 'large/l1'),
    holds: { status: 'created', entries: 4, bytes_read: 0 },
  },
  {
    what: 'verdict on a bag',
    key: /crates\/bags\//,
    async open(lab) {
      const through = async (call, proceed) =>
        call.method === 'read' && call.key.endsWith('c.txt')
          ? Promise.reject(new Error('It was read.'))
          : proceed();
      const { warnings } = await pack(lab, 'bags/b1', { crate: { validate: 'warn' } }, { through });
      return /digests: (".*?")/.exec(warnings.map(({ message }) => message).join(' '))?.[1];
    },
    holds: '"data/c.txt"',
  },
  {
    what: 'date of a generated crate',
    key: /crates\/dates\//,
    open: async ({ store, bucket }, key) => (await readRecord(store, { bucket, key }, DATE_FORMAT))?.value,
    holds: { date: '2026-01-01' },
  },
  {
    what: 'publication record',
    key: /publications\//,
    open: (lab) => lease(lab, '1.0').look(),
    holds: { ...WANTED_VERSION, url: `${HUB.url}/workflows/7` },
    rewrite: (lab) => lease(lab, '2.0').take(),
  },
  job('message-1', {
    status: 'created',
    top_hash: RUN_HASH,
    warnings: [{ code: 'UnknownField' }, { code: 'UnversionedBucket' }],
  }),
  job('message-3', { status: 'failed', error: { code: 'EmptyFolder' } }, ({ stack }) =>
    retryJob(stack, 'message-3'),
  ),
  job('message-4', { status: 'ignored', trigger: { type: 'ro-crate', event_id: 'event-2' } }),
  job(
    'message-6',
    { waiting_for: 'settle', due_at: '2026-01-01T00:10:01.000Z', trigger: { run: { run_name: 'rnaseq' } } },
    ({ clock, stack }) => {
      clock.advance(20 * 86_400);
      return sweep(stack);
    },
  ),
  job(LARGE_JOB, { status: 'running', execution: `${LARGE_JOB}-${TOKEN}` }),
  {
    what: 'record of source settings',
    key: /^settings\/sources/,
    open: ({ stack }) => readSources(stack),
    holds: {
      omics: { settle_seconds: 300, defaults: { exclude: ['*.tmp'] } },
      'ro-crate': { enabled: false },
    },
    rewrite: ({ stack }) => changeSource(stack, 'omics', { enabled: false }),
  },
  {
    what: 'record of watches',
    key: /^settings\/watches/,
    open: ({ stack }) => listWatches(stack),
    holds: [
      { prefix: 's3://lab-data/seq/', depth: 2, quiet_seconds: 60, sentinel: 'done', announce_only: true },
    ],
    rewrite: (lab) => lab.watch(),
  },
  {
    what: 'head record',
    key: /heads\/cited/,
    open: (lab) => listTags(lab.engine, { registry: lab.bucket, name: 'cited/c1' }),
    holds: [{ tag: 'v1', top_hash: TAGGED_HASH, held: false }],
    rewrite: (lab) => addTag(lab.engine, { registry: lab.bucket, name: 'cited/c1' }, 'v2'),
  },
  {
    what: 'marker of a tagged manifest',
    key: /baler\/tagged/,
    open: (lab) => tagsOn(handle(lab, 'runs/r1'), TAGGED_HASH),
    holds: ['cited/c1:v1'],
  },
  {
    what: 'record of the search index',
    key: /index\/record/,
    open: (lab) => updateIndex(lab.engine, lab.bucket),
    holds: { status: 'unchanged', pointers_read: 0, manifests_read: 0 },
    rewrite: (lab) => revise(lab).then(() => updateIndex(lab.engine, lab.bucket)),
  },
  {
    what: 'record of a change in the console',
    key: /^changes\//,
    open: async ({ stack }) => (await listChanges(stack.state)).items,
    holds: [{ by: 'admin@example.org', route: '/send', job_id: 'message-1' }],
  },
  {
    what: 'record of recipes',
    key: /^settings\/recipes/,
    open: ({ stack }) => listRecipes(stack),
    holds: [
      {
        pattern: 's3://lab-data/core/{sample}/',
        name: 'samples/{sample}',
        defaults: { metadata: { sample: '{sample}' } },
      },
    ],
    rewrite: ({ stack }) => addRecipe(stack, { pattern: 's3://lab-data/other/' }),
  },
  {
    what: 'job record',
    key: /^jobs\/under-recipe/,
    open: async ({ stack }) => requestOf((await readJob(stack.state, 'under-recipe')).value),
    holds: {
      packageName: 'samples/S1',
      supplied: { metadata: new Map([['sample', 'S1']]) },
      otherSelections: [{ exclude: ['secret'], isBinding: true }],
    },
  },
  {
    what: 'record of a watched folder',
    key: /^windows\/eeaf/,
    open: async ({ stack }) => (await pendingFolders(stack, 10)).folders,
    holds: [
      { folder: 's3://lab-data/seq/parked/', waiting_for: 'sentinel' },
      { folder: 's3://lab-data/seq/pending/', since: '2026-01-01T00:05:01.000Z' },
    ],
    rewrite: (lab) => lab.after(20 * 86_400),
  },
  {
    what: 'breaker record',
    key: /^breakers\//,
    open: breakerReason,
    holds: 'it had 100 within 10 minutes',
    rewrite: ({ stack, bucket }) =>
      tripBreaker(stack.state, { registry: bucket, name: 'runs/loop' }, 'it looped'),
  },
  {
    what: 'work file',
    key: /\/plans\//,
    open: (lab) => loadPlan(work(lab), 1, PLAN),
    holds: { target: { name: 'large/l1' }, state: { filesToRead: 3 }, segments: [{ known: 1, shards: 2 }] },
  },
  {
    what: 'work file',
    key: /\/shards\/.*-1$/,
    open: (lab) => loadShard(work(lab), 1, `${PLAN}-1`),
    holds: [{ key: 'f2', size: 3, firstChunk: 0, endChunk: 1 }],
  },
  {
    what: 'work file',
    key: /\/progress$/,
    open: (lab) => readTally(work(lab)),
    holds: { bytesRead: 11, progress: { files_done: 4, bytes_done: 16 } },
  },
  {
    what: 'work file',
    key: /\/failure$/,
    open: (lab) => findFailure(work(lab, 'stopped')),
    holds: { error: { code: 'ObjectArchived' } },
  },
  {
    what: 'work file',
    key: /\/setback$/,
    open: (lab) => findSetback(work(lab, 'stopped'), 1),
    holds: { cause: 'It changed.' },
  },
  { what: 'hash file', key: /\/results\/.*-0$/, open: workRows, holds: ['f3', 'f1'] },
];

/** The others only save reads, so a damaged one is made again. */
export const REFUSABLE_KINDS = KINDS.filter(
  ({ what }) => !['hash file', 'record of the search index'].includes(what),
);

export function objectOf({ key }: Pick<Kind, 'key'>) {
  const [object, ...others] = FROZEN.objects.filter((candidate) => key.test(candidate.key));
  if (!object || others.length > 0) throw new Error(`${key} must match one object of the fixture.`);
  return object;
}
