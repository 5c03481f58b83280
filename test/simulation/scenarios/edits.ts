import {
  checkLastSentWins,
  checkNoEditLost,
  checkParents,
  FORGOTTEN,
  type Sent,
  shows,
  type Target,
} from '../oracle/edits.ts';
import { checkHistory, isForeign, latestChanges, pointerChanges, type Subject } from '../oracle/history.ts';
import { checkJob, failuresOf, reportsOf } from '../oracle/jobs.ts';
import { checkNewestPointer } from '../oracle/latest.ts';
import { checkManifests } from '../oracle/manifests.ts';
import { Violation } from '../world/violation.ts';
import type { World } from '../world/world.ts';
import { Deployment, STATE_BUCKET } from './deployment.ts';
import { DirectJob } from './direct-job.ts';
import { BUCKET, COMMIT_HOTSPOTS, requestFor, Site } from './site.ts';

const EXPECTED_FAILURES = ['RetriesExhausted', 'ParentNotLatest', 'NoSuchPath'];
/** Several requests speak of these, and the folder of neither. */
const CONTESTED: readonly Target[] = ['key status', 'file note'];
/** A trigger's own say in the metadata, which never changes. */
const DEFAULTS = { automatic: true, metadata: { status: 'unknown' } };

type Message = Pick<Sent, 'kind' | 'says' | 'parent'> & { readonly body: string };

/** Edits, automatic jobs and plain messages race for one package, sometimes as large jobs or beside quilt3. */
export async function edits(world: World): Promise<void> {
  const { chance } = world;
  const site = new Site(world, {
    delaysMs: [3000, 30_000, 400_000],
    hotspots: [...COMMIT_HOTSPOTS, '/edits/', '/jobs/'],
    files: ['a', 'b'],
  });
  const subject = site.subject('runs/r1', 'runs/r1/');
  const fanOut = { limits: { inline_files: 0 }, hasStateMachine: chance.odds(0.5) };
  const deployment = new Deployment(site, chance.odds(0.2) ? fanOut : undefined);
  const { queue, events } = deployment;
  await site.network.calmly(() => new DirectJob(site, subject, 'first').deliver(0));

  const sent: Sent[] = [];
  const spanMs = chance.pick([500, 20_000, 20_000, 600_000]);
  const sometime = (name: string, script: () => unknown) =>
    world.act(name, async () => void (await world.wait(chance.between(0, spanMs)).then(script)));
  for (let left = chance.between(2, 5); left > 0; left -= 1) {
    sometime('sender', () => {
      const { body, ...said } = someMessage(site, subject, `value-${left}`);
      sent.push({ ...said, jobId: queue.send(body), sentMs: world.nowMs });
    });
  }
  for (let left = chance.between(0, 3); left > 0; left -= 1)
    sometime('instrument', () => site.edit(subject, chance.pick(['A', 'B'])));
  if (chance.odds(0.25)) sometime('quilt3', () => site.push(subject, { pushed: 'yes' }));
  await deployment.runToRest(world.nowMs + spanMs);

  const ledger = { store: site.store, stateBucket: STATE_BUCKET, events, deadLetters: queue.deadLetters };
  // quilt3 overwrites a pointer of the same second, and so can take an edit's parent out of the history.
  const expected = [
    ...EXPECTED_FAILURES,
    ...(pointerChanges(subject).some(isForeign) ? ['NotARevision'] : []),
  ];
  for (const { jobId } of sent) {
    checkJob(ledger, jobId);
    const needless = failuresOf(ledger, jobId).find((code) => !expected.includes(code));
    if (needless) throw new Violation('true report', `${jobId} failed with ${needless} for no reason.`);
    subject.reports.push(...reportsOf(ledger, jobId));
  }
  for (const { warnings = [] } of subject.reports)
    for (const code of warnings) world.count(`warnings ${code}`);
  await judgeAfterLateFile(site, subject, sent);
}

function someMessage({ world, store }: Site, subject: Subject, value: string): Message {
  const { chance } = world;
  const kind = chance.pick(['edit', 'edit', 'edit', 'edit', 'plain', 'plain', 'keeping', 'automatic']);
  if (kind === 'keeping')
    return {
      kind,
      says: new Map([['key status', value]]),
      body: requestFor(subject, { keep_edits: true, metadata: { status: value } }),
    };
  if (kind === 'automatic') {
    if (chance.odds(0.5)) return { kind, says: new Map(), body: requestFor(subject, DEFAULTS) };
    const detail = {
      status: 'COMPLETED',
      runId: subject.prefix.split('/').at(-2),
      runOutputUri: `s3://${BUCKET}/${subject.prefix}`,
    };
    return {
      kind,
      says: new Map(),
      body: JSON.stringify({ source: 'aws.omics', 'detail-type': 'Run Status Change', detail }),
    };
  }
  if (kind === 'plain') {
    const status = chance.pick(['draft', 'approved']);
    return {
      kind,
      says: new Map([['key status', status]]),
      body: requestFor(subject, { metadata: { status } }),
    };
  }
  store.put(BUCKET, `notes/${value}`, value);
  const source = `s3://${BUCKET}/notes/${value}`;
  const [edit, target, outcome] = chance.pick<[object, Target, string | undefined]>([
    [{ set: { status: value } }, 'key status', value],
    [{ unset: ['status'] }, 'key status', undefined],
    [{ forget: ['status'] }, 'key status', FORGOTTEN],
    [{ forget: ['note'] }, 'file note', FORGOTTEN],
    [{ set: { [value]: value } }, `key ${value}`, value],
    [{ add: { note: source } }, 'file note', value],
    [{ drop: ['note'] }, 'file note', undefined],
    [{ add: { a: source } }, 'file a', value],
    [{ drop: ['b'] }, 'file b', undefined],
  ]);
  const parent = chance.odds(0.15) ? latestChanges(subject).at(-1)?.text : undefined;
  const body = JSON.stringify({ registry: BUCKET, package_name: subject.name, edit: { ...edit, parent } });
  return { kind, says: new Map([[target, outcome]]), parent, body };
}

/** A last automatic job brings out whatever the head and the list have lost. */
async function judgeAfterLateFile(site: Site, subject: Subject, sent: readonly Sent[]): Promise<void> {
  const pushed = latestChanges(subject).at(-1);
  const isPushLast = pushed !== undefined && isForeign(pushed);
  site.store.put(BUCKET, `${subject.prefix}late`, 'late');
  const closing: Sent = { jobId: 'closing', sentMs: site.world.nowMs, kind: 'automatic', says: new Map() };
  await site.network.calmly(() => new DirectJob(site, subject, closing.jobId, DEFAULTS).deliver(0));

  checkManifests(site.store, BUCKET);
  checkHistory(subject);
  checkNewestPointer(subject);
  checkNoEditLost(subject, [...sent, closing]);
  checkLastSentWins(subject, sent, CONTESTED);
  checkParents(subject, sent);
  // A job that was given up can have left a commit behind, which then comes after the push.
  const wasAtRest = subject.reports.every(({ status }) => status !== 'failed');
  if (isPushLast && wasAtRest && !shows(subject, latestChanges(subject).at(-1)?.text, 'key pushed', 'yes'))
    throw new Violation('no edit lost', 'An automatic job dropped the metadata that quilt3 had pushed.');
}
