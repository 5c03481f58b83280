import { randomUUID } from 'node:crypto';
import { json } from 'node:stream/consumers';
import { GetObjectCommand } from '@aws-sdk/client-s3';
import { pointerKey } from '@baler/manifest';
import * as z from 'zod';
import { LEAST_MEMORY_MIB } from '../../infra/capacity.ts';
import { listen } from '../../test/support/listen.ts';
import { against, type BenchCase, type Figure, sameTopHash } from '../case.ts';
import { METADATA, PACKAGE_NAME, PREFIX } from '../rig/generated.ts';
import { writeRuns } from '../rig/generated-registry.ts';
import type { Rig } from '../rig/rig.ts';
import { runLambda } from '../rig/run.ts';
import { buildWithQuilt3, EVERYDAY, LARGE, upload, WIDE } from './workloads.ts';

const INDEXED_PACKAGES = 5000;
const MACHINE_ARN = 'arn:aws:states:us-east-1:000000000000:stateMachine:bench';

const stepState = z.looseObject({ next: z.string().default('list'), index: z.string().optional() });

export const smallLambda: BenchCase = {
  name: 'small-lambda',
  summary: `the Lambdas' bundles, each with the heap of a function of ${LEAST_MEMORY_MIB} MB`,
  limitMinutes: 20,
  onRequest: true,
  async run(rig) {
    const lambdas = new Lambdas(rig, await rig.newBucket());
    const figures: Figure[] = [];
    for (const { name, sizes } of [EVERYDAY, WIDE, LARGE]) {
      const bucket = await rig.newBucket();
      await upload(rig, bucket, sizes);
      const topHashes = [await lambdas.pack(bucket, 'inline'), await lambdas.pack(bucket, 'in shards')];
      figures.push(
        ...lambdas.takePeaks(name),
        sameTopHash(`${name}: top hash`, topHashes, (await buildWithQuilt3(rig, bucket)).output),
      );
    }
    const registry = await rig.newBucket();
    await writeRuns(rig.minio.client, registry, 0, INDEXED_PACKAGES);
    await lambdas.receive('indexer', JSON.stringify({ registries: [registry] }));
    await lambdas.read(registry, '.quilt/baler/index/record/index.json');
    return [...figures, ...lambdas.takePeaks(`${INDEXED_PACKAGES} packages`)];
  },
};

/** Does what SQS and Step Functions would, one invocation at a time. */
class Lambdas {
  readonly #rig: Rig;
  readonly #stateBucket: string;
  readonly #peaks = new Map<string, number>();

  constructor(rig: Rig, stateBucket: string) {
    this.#rig = rig;
    this.#stateBucket = stateBucket;
  }

  async pack(bucket: string, how: 'inline' | 'in shards'): Promise<string> {
    const registry = await this.#rig.newBucket();
    const request = {
      source_prefix: `s3://${bucket}/${PREFIX}`,
      registry,
      package_name: PACKAGE_NAME,
      metadata: JSON.parse(METADATA),
    };
    let started: unknown;
    const machine = await listen(async (call, answer) => {
      started = JSON.parse(z.object({ input: z.string() }).parse(await json(call)).input);
      answer.end('{}');
    });
    const handingOver = {
      BALER_STATE_MACHINE_ARN: MACHINE_ARN,
      AWS_ENDPOINT_URL_SFN: machine.origin,
      ...configured({ fan_out: { inline_bytes: 0 } }),
    };
    await this.receive('consumer', JSON.stringify(request), how === 'inline' ? {} : handingOver).finally(
      machine.stop,
    );
    if (how === 'in shards') await this.#execute(stepState.parse(started));
    return this.read(registry, pointerKey(PACKAGE_NAME, 'latest'));
  }

  receive(name: string, body: string, variables = {}): Promise<unknown> {
    const attributes = { ApproximateReceiveCount: '1', SentTimestamp: `${Date.now()}` };
    const record = {
      messageId: randomUUID(),
      receiptHandle: '',
      body,
      attributes,
      eventSourceARN: 'arn:aws:sqs:us-east-1:000000000000:bench',
    };
    return this.#invoke(name, { Records: [record] }, variables);
  }

  async read(Bucket: string, Key: string): Promise<string> {
    return `${await (await this.#rig.minio.client.send(new GetObjectCommand({ Bucket, Key }))).Body?.transformToString()}`;
  }

  takePeaks(workload: string): Figure[] {
    const peaks = [...this.#peaks];
    this.#peaks.clear();
    return peaks.map(([name, mib]) =>
      against(`${workload}: the ${name}'s peak memory`, mib, 'under', LEAST_MEMORY_MIB, 'MiB'),
    );
  }

  async #execute(first: z.infer<typeof stepState>): Promise<void> {
    for (let state = first; !['done', 'failed'].includes(state.next); ) {
      if (state.next === 'hash')
        for (const shard of JSON.parse(await this.read(this.#stateBucket, state.index ?? '')))
          await this.#invoke('hasher', shard);
      state = stepState.parse(
        await this.#invoke('coordinator', { step: state.next === 'list' ? 'list' : 'finish', state }),
      );
    }
  }

  async #invoke(name: string, event: object, variables = {}): Promise<unknown> {
    const stack = {
      BALER_QUEUE_URL: `${this.#rig.proxy.endpoint}/0/unused`,
      BALER_STATE_BUCKET: this.#stateBucket,
      ...configured({}),
    };
    const { output, peakMib } = await runLambda(
      this.#rig,
      name,
      event,
      { ...stack, ...variables },
      LEAST_MEMORY_MIB,
    );
    this.#peaks.set(name, Math.max(peakMib, this.#peaks.get(name) ?? 0));
    return JSON.parse(output);
  }
}

function configured(config: object): { BALER_CONFIG: string } {
  return { BALER_CONFIG: JSON.stringify({ buckets: 'all', event_bus: null, ...config }) };
}
