// Writes all that today's code stores to a new file. CONTRIBUTING.md says when and how.
import { writeFileSync } from 'node:fs';
import { changeSource } from '@baler/service';
import { PublishLease } from '../../packages/exchange/src/workflowhub/publish-lease.ts';
import { saveFailure, saveSetback } from '../../packages/service/src/fan-out/shard-faults.ts';
import { tripBreaker } from '../../packages/service/src/jobs/breaker.ts';
import { WorkArea } from '../../packages/service/src/jobs/work-area.ts';
import { objectCreatedEvent, omicsEvent } from '../support/memory-stack.ts';
import { memoryStateMachine } from '../support/memory-state-machine.ts';
import { bagOf, CRATE, crateText } from '../support/sample-crate.ts';
import { emptyLab, type Fixture, HUB, snapshot, WANTED_VERSION } from './fixture.ts';

const lab = emptyLab();
const { stack, bucket } = lab;
const folder = (name: string) => ({ source_prefix: `s3://${bucket}/${name}/` });

await changeSource(stack, 'omics', { settle_seconds: 300, defaults: { exclude: ['*.tmp'] } });
await changeSource(stack, 'ro-crate', { enabled: false });

lab.put({ 'a.txt': 'alpha' });
await lab.deliver({ ...folder('runs/r1'), colour: 'red' });
await lab.deliver(folder('runs/r1'));
await lab.deliver(folder('runs/none'));
await lab.deliver(objectCreatedEvent(`crates/c1/${CRATE}`));
await tripBreaker(stack.state, { registry: bucket, name: 'runs/loop' }, 'it had 100 within 10 minutes');

lab.put({ 'b.txt': 'beta' }, 'plain/p1/');
await lab.pack({ ...folder('plain/p1'), crate: { create: { license: 'CC0-1.0' } } });
lab.put(
  { ...bagOf({ [CRATE]: crateText(['c.txt']), 'c.txt': 'gamma' }, 'md5'), 'data/c.txt': 'GAMMA' },
  'bags/b1/',
);
await lab.pack({ ...folder('bags/b1'), crate: { validate: 'warn' } });

const lease = new PublishLease(stack.engine, bucket, HUB.url, HUB.source, WANTED_VERSION);
await lease.take();
await lease.succeed(`${HUB.url}/workflows/7`);

await lab.watch({ prefix: `s3://${bucket}/seq/`, quiet_seconds: 60, sentinel: 'done', announce_only: true });
for (const key of ['seq/announced/done', 'seq/parked/a']) lab.upload(key);
await lab.after(61);
lab.upload('seq/pending/a');
await lab.fold();

await lab.send(omicsEvent());
await lab.drain();

lab.put({ known: 'known' }, 'large/l1/');
await lab.pack(folder('large/l1'));
lab.put({ f1: 'one', f2: 'two', f3: 'three' }, 'large/l1/');
const { machine, run, inputs } = memoryStateMachine(lab);
const largeJob = await lab.send(folder('large/l1'));
await lab.drain(lab.connect(undefined, { stateMachine: machine }));

const stopped = new WorkArea(stack, largeJob, 'stopped');
const error = { code: 'ObjectArchived', message: 'It is archived.' } as const;
await saveFailure(stopped, { status: 'failed', bytes_read: 0, warnings: [], error });
await saveSetback(stopped, 1, 'It changed.');

await run({
  async around(step, task) {
    if (step !== 'finish') return task();
    const tasks = inputs.map(({ json }) => JSON.parse(json));
    const fixture: Fixture = { now_ms: lab.clock.nowMs(), tasks, objects: await snapshot(lab) };
    writeFileSync(process.argv[2], `${JSON.stringify(fixture, null, 1)}\n`, { flag: 'wx' });
    return task();
  },
});
