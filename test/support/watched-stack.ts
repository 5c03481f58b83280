import {
  addWatch,
  EventRouter,
  envelopeOf,
  foldEvents,
  type RunningStack,
  readyRules,
  sweep,
} from '@baler/service';
import type { OutgoingEvent, QueueMessage } from '@baler/store';
import type { Interceptor } from './intercept.ts';
import type { LabOptions } from './lab.ts';
import { createMemoryStack, objectCreatedEvent } from './memory-stack.ts';

/** A memory stack whose bucket can be watched, with the watch queue and the rule for ready folders. */
export function createWatchedStack(config: object = {}, options: LabOptions = {}) {
  const base = createMemoryStack({ watchable: ['s3://lab-data/'], ...config }, options);
  const { clock, store, bucket, events } = base;
  const rules = readyRules(base.stack.config.watchable);
  const router = new EventRouter(rules.map((rule) => ({ rule, queue: { send: base.send } })));
  const objectEvents: QueueMessage[] = [];
  let sent = 0;

  async function put(batch: readonly OutgoingEvent[]) {
    events.push(...batch);
    for (const event of batch) await router.route(envelopeOf(event, clock.nowMs()));
  }
  const connect = (through?: Interceptor, parts: Partial<RunningStack> = {}) =>
    base.connect(through, { events: { put }, ...parts });
  const stack = connect();

  function notify(key: string) {
    sent += 1;
    const body = JSON.stringify(objectCreatedEvent(key));
    objectEvents.push({ id: `object-${sent}`, body, receiveCount: 1, sentMs: clock.nowMs() });
  }

  function upload(key: string, content = key) {
    store.put(bucket, key, content);
    notify(key);
  }

  /** Folds what has arrived as one batch. What fails goes back on the queue. */
  async function fold(folder = stack) {
    const batch = objectEvents.splice(0);
    const unfolded = await foldEvents(folder, batch).catch(() => new Set(batch.map(({ id }) => id)));
    objectEvents.push(...batch.filter(({ id }) => unfolded.has(id)));
  }

  /** Folds, lets time pass, sweeps once, and runs the jobs that follow. */
  async function after(seconds: number) {
    await fold();
    clock.advance(seconds);
    await sweep(stack);
    await base.drain(stack);
  }

  const watch = (settings: object = {}) => addWatch(stack, { prefix: 's3://lab-data/runs/', ...settings });
  const details = (type: string) =>
    events.filter(({ detailType }) => detailType === type).map(({ detail }) => detail);
  const announced = () =>
    details('package-objects-ready').map((detail) => (detail as { prefix: string }).prefix);
  const pendingMarkers = () => store.keys(stack.state.name, 'pending/');

  return {
    ...base,
    stack,
    connect,
    objectEvents,
    notify,
    upload,
    fold,
    after,
    watch,
    details,
    announced,
    pendingMarkers,
  };
}

export type WatchedStack = ReturnType<typeof createWatchedStack>;
