import { addRecipe, changeRecipe, listRecipes } from '@baler/service';
import { checkJob, type Ledger, reportsOf } from '../oracle/jobs.ts';
import { MANIFESTS, POINTERS } from '../oracle/quilt-format.ts';
import { Violation } from '../world/violation.ts';
import type { World } from '../world/world.ts';
import { Deployment, STATE_BUCKET } from './deployment.ts';
import { BUCKET, COMMIT_HOTSPOTS, Site } from './site.ts';

const PREFIX = 'runs/r1/';
const PATTERN = `s3://${BUCKET}/runs/{run}/`;
const CRATE = 'ro-crate-metadata.json';
/** Each of the folder's rules leaves out a file of its own name. */
const RULES = ['omics', 'crate', 'watch', 'recipe'];

const EVENTS = [
  {
    source: 'aws.omics',
    'detail-type': 'Run Status Change',
    detail: { status: 'COMPLETED', runId: 'r1', runOutputUri: `s3://${BUCKET}/runs/r1` },
  },
  {
    source: 'aws.s3',
    'detail-type': 'Object Created',
    detail: { bucket: { name: BUCKET }, object: { key: PREFIX + CRATE } },
  },
  { source: 'baler', 'detail-type': 'package-objects-ready', detail: { bucket: BUCKET, prefix: PREFIX } },
  { source_prefix: `s3://${BUCKET}/${PREFIX}`, automatic: true },
];

/** Every automatic trigger fires at one folder while its files land, and two people change its recipe. */
export async function triggers(world: World): Promise<void> {
  const { chance } = world;
  const site = new Site(world, {
    delaysMs: [3000, 100_000],
    hotspots: [...COMMIT_HOTSPOTS, 'settings/', 'jobs/'],
  });
  const leaving = (rule: string) => ({
    enabled: true,
    settle_seconds: chance.pick([0, 60]),
    // The crate code is loaded on demand, which takes real time, and simulated time cannot wait for that.
    defaults: { exclude: [rule], crate: { summary: false, validate: 'off' } },
  });
  const fanOut = chance.odds(0.3)
    ? { limits: { inline_files: 0 }, hasStateMachine: chance.odds(0.5) }
    : undefined;
  const deployment = new Deployment(site, fanOut, {
    sources: { omics: leaving('omics'), 'ro-crate': leaving('crate') },
    watches: [{ prefix: `s3://${BUCKET}/runs/`, ignore: ['watch'] }],
  });
  const recipe = { pattern: PATTERN, name: 'lab/{run}', defaults: { exclude: ['recipe'] } };
  const adding = deployment.run('recipe add', (stack) => addRecipe(stack, recipe));
  await world.runToRest();
  if ((await adding).kind !== 'returned') return;

  const spanMs = chance.pick([1000, 130_000]);
  const sometime = (name: string, script: () => unknown) =>
    world.act(name, async () => void (await world.wait(chance.between(0, spanMs)).then(script)));
  site.store.put(BUCKET, `${PREFIX}a`, 'A');
  for (const file of [...RULES, CRATE]) sometime('upload', () => site.store.put(BUCKET, PREFIX + file, '{}'));
  const jobIds: string[] = [];
  for (let left = chance.between(2, 4); left > 0; left -= 1)
    sometime('trigger', () => jobIds.push(deployment.queue.send(JSON.stringify(chance.pick(EVENTS)))));
  const saved: string[] = [];
  for (const field of ['allow_empty', 'skip_if_files_unchanged']) {
    sometime('operator', async () => {
      const changes = { defaults: { [field]: false } };
      const { kind } = await deployment.run('recipe set', (stack) => changeRecipe(stack, PATTERN, changes));
      if (kind === 'returned') saved.push(field);
    });
  }
  await deployment.runToRest(world.nowMs + spanMs);

  const { events, queue } = deployment;
  const ledger: Ledger = {
    store: site.store,
    stateBucket: STATE_BUCKET,
    events,
    deadLetters: queue.deadLetters,
  };
  for (const id of jobIds) checkJob(ledger, id);
  for (const { status } of jobIds.flatMap((id) => reportsOf(ledger, id)))
    world.count(`triggered jobs ${status}`);
  checkLeftOut(site);
  const listing = deployment.run('recipe ls', listRecipes);
  await world.runToRest();
  const exit = await listing;
  const lost = saved.find((field) => exit.kind !== 'returned' || !(field in (exit.value[0]?.defaults ?? {})));
  if (lost) throw new Violation('no edit lost', `The recipe's ${lost} was saved, and is gone.`);
}

function checkLeftOut({ store }: Site): void {
  const stray = store.keys(BUCKET, POINTERS).find((key) => !key.startsWith(`${POINTERS}lab/r1/`));
  if (stray) throw new Violation('stays out', `The folder also became ${stray}.`);
  for (const key of store.keys(BUCKET, MANIFESTS)) {
    const leaked = RULES.find((rule) => store.text(BUCKET, key)?.includes(`"logical_key": "${rule}"`));
    if (leaked) throw new Violation('stays out', `${key} holds the file that the ${leaked} leaves out.`);
  }
}
