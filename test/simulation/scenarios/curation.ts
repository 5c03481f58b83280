import { copyNow, copyRequest } from '@baler/pack';
import { addTag, removePackage } from '@baler/registry';
import { collect, type DataEngine, type DataStore, PackagingError, StoreError } from '@baler/store';
import { type Command, checkCopies, checkRemovals, checkTags } from '../oracle/curation.ts';
import { historyOf, type Subject } from '../oracle/history.ts';
import { checkManifests } from '../oracle/manifests.ts';
import { Violation } from '../world/violation.ts';
import type { Process, World } from '../world/world.ts';
import { DirectJob } from './direct-job.ts';
import { BUCKET, COMMIT_HOTSPOTS, Site } from './site.ts';

const MAX_ATTEMPTS = 40;
const REFUSALS = ['RevisionTagged', 'ManifestShared', 'NotARevision', 'NoSuchPackage', 'BrokenFile'];

/** People tag, remove and copy a package's revisions, while jobs add revisions and refresh pins. */
export async function curation(world: World): Promise<void> {
  const { chance } = world;
  const site = new Site(world, {
    delaysMs: [300, 3000, 30_000],
    hotspots: [...COMMIT_HOTSPOTS, '/tagged/'],
    versioned: true,
    files: ['a'],
  });
  const subject = site.subject('runs/r1', 'runs/r1/');
  const calmJob = (id: string) => site.network.calmly(() => new DirectJob(site, subject, id).deliver(0));
  await calmJob('first');
  site.edit(subject, 'B');
  await calmJob('second');

  const commands: Command[] = [];
  const spanMs = chance.pick([300, 2000, 20_000]);
  const sometime = (name: string, script: () => Promise<void>) =>
    world.act(name, () => world.wait(chance.between(0, spanMs)).then(script));
  for (let left = chance.between(1, 3); left > 0; left -= 1) {
    sometime('job', () => {
      site.edit(subject, chance.pick(['A', 'B', 'B', 'C']));
      return new DirectJob(site, subject, `job-${left}`).deliver(1000);
    });
  }
  for (let left = chance.between(1, 3); left > 0; left -= 1)
    sometime('person', async () => void commands.push(await someCommand(site, subject, `n${left}`)));
  await world.runToRest();

  // No condition can refuse a dead process's write to a key that is free again. The next job undoes it.
  if (site.store.changes.some(({ isLate }) => isLate)) await calmJob('closing');
  checkManifests(site.store, BUCKET);
  checkTags(subject, commands);
  checkRemovals(subject, commands);
  checkCopies(subject, commands);
}

/** Runs it again whenever it is cut short, as a person would. */
async function someCommand(site: Site, subject: Subject, label: string): Promise<Command> {
  const { world, network } = site;
  const { chance } = world;
  const hashes = historyOf(subject).flatMap(({ text }) => text ?? []);
  const kind = hashes.length === 0 ? 'rm' : chance.pick(['tag', 'tag', 'rm', 'rm', 'copy'] as const);
  const topHash =
    hashes.length === 0 || (kind === 'rm' && chance.odds(0.3)) ? undefined : chance.pick(hashes);
  const ref = { registry: BUCKET, name: subject.name, topHash };
  const repin = chance.odds(0.7);
  const run = async (engine: DataEngine): Promise<void> => {
    if (kind === 'tag') await addTag(engine, ref, label);
    else if (kind === 'rm') await removePackage(engine, ref);
    else {
      const choices = { name: `copies/${label}`, withData: `s3://${BUCKET}/copies/${label}/`, repin };
      const result = await copyNow(copyRequest(ref, BUCKET, choices), engine, {});
      if (result.status === 'failed') throw new PackagingError(result.error.code, result.error.message);
    }
  };
  const command = { kind, label, topHash, startedStep: world.step };
  for (let attempt = 1; attempt <= MAX_ATTEMPTS; attempt += 1) {
    const name = `${kind} ${label}.${attempt}`;
    const exit = await world.spawn(name, network.skewMs(), (process) => run(engineOf(site, process)));
    if (exit.kind === 'killed' || (exit.kind === 'threw' && isPassing(exit.error))) continue;
    const refusal = exit.kind === 'threw' ? refusalOf(exit.error) : undefined;
    world.count(`${kind} ${refusal ?? 'done'}`);
    world.note(name, `of ${topHash} ends: ${refusal ?? 'done'}`);
    return { ...command, isDone: refusal === undefined, endedStep: world.step };
  }
  throw new Violation('ends', `${kind} had no result after ${MAX_ATTEMPTS} attempts.`);
}

function isPassing(error: unknown): boolean {
  return (
    error instanceof StoreError || (error instanceof PackagingError && error.code === 'RetriesExhausted')
  );
}

function refusalOf(error: unknown): string {
  if (error instanceof PackagingError && REFUSALS.includes(error.code)) return error.code;
  throw error;
}

/** The files here are small, so a copy is a read and a write, and no other call on data is needed. */
function engineOf(site: Site, process: Process): DataEngine {
  const engine = site.engineOf(process);
  const copy: DataStore['copy'] = async (from, to, _type, options) => {
    const content = await engine.store.read(from);
    return content
      ? engine.store.write(to, Buffer.concat(await collect(content.body)), options)
      : { kind: 'conflict' };
  };
  return { ...engine, data: { copy } as DataStore };
}
