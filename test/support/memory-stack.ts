import {
  consumeMessage,
  createStack,
  MAX_JOB_ATTEMPTS,
  type RunningStack,
  readJob,
  stackConfig,
  sweep,
  viewOf,
} from '@baler/service';
import type { OutgoingEvent, QueueMessage } from '@baler/store';
import { type Interceptor, intercepted } from './intercept.ts';
import { createLab, type LabOptions } from './lab.ts';

const BOTH_ON = { omics: { enabled: true }, 'ro-crate': { enabled: true } };

/** A lab with a stack around it: a queue and a bus in memory, and both built-in sources on. */
export function createMemoryStack(config: object = {}, options: LabOptions = {}) {
  const lab = createLab(options);
  const stateBucket = 'state';
  lab.store.createBucket(stateBucket);
  const queued: QueueMessage[] = [];
  const deadLetters: QueueMessage[] = [];
  const events: OutgoingEvent[] = [];
  const logs: object[] = [];
  let sent = 0;

  async function send(body: object | string) {
    sent += 1;
    const text = typeof body === 'string' ? body : JSON.stringify(body);
    queued.push({ id: `message-${sent}`, body: text, receiveCount: 0, sentMs: lab.clock.nowMs() });
    return `message-${sent}`;
  }

  /** The same stack as another process sees it, through an interceptor or with other parts. */
  function connect(through?: Interceptor, parts: Partial<RunningStack> = {}) {
    return createStack({
      config: stackConfig.parse({ buckets: [lab.bucket], sources: BOTH_ON, ...config }),
      engine: through ? intercepted(lab, through) : lab.engine,
      stateBucket,
      queue: { send },
      events: { put: async (batch) => void events.push(...batch) },
      log: (level, message, fields) => logs.push({ level, message, ...fields }),
      count: () => undefined,
      ...parts,
    });
  }
  const stack = connect();

  /** Delivers until the queue is empty. A message that comes back is delivered again at once. */
  async function drain(consumer = stack) {
    for (let waiting = queued.shift(); waiting; waiting = queued.shift()) {
      const message = { ...waiting, receiveCount: waiting.receiveCount + 1 };
      if (message.receiveCount > MAX_JOB_ATTEMPTS) deadLetters.push(waiting);
      else if ((await consumeMessage(message, consumer)).kind === 'retry') queued.push(message);
    }
  }

  /** Lets time pass, sweeps once, and delivers what that queued. */
  async function after(seconds: number) {
    lab.clock.advance(seconds);
    await sweep(stack);
    await drain();
  }

  async function job(id: string) {
    const stored = await readJob(stack.state, id);
    return stored && viewOf(stored.value);
  }

  /** Sends a message and gives its job, after the default settle time. */
  async function deliver(body: object | string) {
    const id = await send(body);
    await drain();
    await after(60);
    return job(id);
  }

  const openMarkers = () => lab.store.keys(stateBucket, 'open/');

  return {
    ...lab,
    stack,
    connect,
    queued,
    deadLetters,
    events,
    logs,
    send,
    drain,
    after,
    job,
    deliver,
    openMarkers,
  };
}

export type MemoryStack = ReturnType<typeof createMemoryStack>;

export function omicsEvent(detail: object = {}, type = 'Run Status Change') {
  const run = { runId: '3395667', runName: 'rnaseq', workflowId: '42', workflowName: 'nf-core' };
  const runOutputUri = 's3://lab-data/omics-quilt/3395667';
  return {
    id: 'event-1',
    source: 'aws.omics',
    'detail-type': type,
    detail: { status: 'COMPLETED', runOutputUri, ...run, ...detail },
  };
}

export function objectCreatedEvent(key: string, bucket = 'lab-data') {
  return {
    id: 'event-2',
    source: 'aws.s3',
    'detail-type': 'Object Created',
    detail: { bucket: { name: bucket }, object: { key } },
  };
}
