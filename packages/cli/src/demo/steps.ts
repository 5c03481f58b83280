import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { LocalStack } from '@baler/local';
import type { PackagedResult } from '@baler/pack';
import { installPackage, withPackage } from '@baler/registry';
import { METADATA_FILE, readCrate, WORKBOOK_FILE, writeWorkbook } from '@baler/ro-crate';
import { addWatch, envelopeOf, sendRequest } from '@baler/service';
import { deliverEvent } from '@baler/wiring';
import { COUNTS_FILE, LATE_REPORT, RECOUNT, sampleCrate, sampleRun } from './sample-run.ts';

const SENTINEL = 'CopyComplete.txt';
const MESSAGE_FOLDER = 'runs/run-1/';

export interface DemoStep {
  readonly title: string;
  /** Sets off exactly one job. */
  trigger(local: LocalStack): Promise<unknown>;
  /** Lines to show below the job's result. It is given the results so far. */
  afterwards?(local: LocalStack, packages: readonly PackagedResult[]): Promise<string[]>;
}

async function upload(
  local: LocalStack,
  folder: string,
  files: Record<string, string | Uint8Array>,
): Promise<void> {
  const { bucket } = local.connection;
  for (const [key, text] of Object.entries(files)) {
    await local.stack.engine.store.write({ bucket, key: folder + key }, Buffer.from(text));
  }
}

function sendMessage({ stack, connection }: LocalStack): Promise<unknown> {
  return sendRequest(stack, JSON.stringify({ source_prefix: `s3://${connection.bucket}/${MESSAGE_FOLDER}` }));
}

async function installFirstRevision(
  { stack: { engine } }: LocalStack,
  [first]: readonly PackagedResult[],
): Promise<string[]> {
  const directory = await mkdtemp(join(tmpdir(), 'baler-demo-'));
  try {
    await withPackage(engine, first?.uri ?? '', (opened) => installPackage(engine, opened, directory));
    const lastRow = (counts: string): string | undefined =>
      counts.trim().split('\n').at(-1)?.replace('\t', ' ');
    const [then, now] = [await readFile(join(directory, COUNTS_FILE), 'utf8'), RECOUNT[COUNTS_FILE]].map(
      lastRow,
    );
    return [
      `The first revision still installs. Its ${COUNTS_FILE} ends in "${then}", and the bucket's in "${now}".`,
    ];
  } finally {
    await rm(directory, { recursive: true });
  }
}

export const DEMO_STEPS: readonly DemoStep[] = [
  {
    title: 'A run is uploaded, and a queue message names its folder.',
    async trigger(local) {
      await upload(local, MESSAGE_FOLDER, sampleRun('run-1'));
      return sendMessage(local);
    },
  },
  { title: 'The same message arrives again.', trigger: sendMessage },
  {
    title: 'A report lands late, and the message is sent once more.',
    async trigger(local) {
      await upload(local, MESSAGE_FOLDER, LATE_REPORT);
      return sendMessage(local);
    },
  },
  {
    title: 'A HealthOmics run completes.',
    async trigger(local) {
      const runId = '3395667';
      await upload(local, `omics/${runId}/`, sampleRun(runId));
      const runOutputUri = `s3://${local.connection.bucket}/omics/${runId}`;
      const detail = {
        status: 'COMPLETED',
        runId,
        runName: 'demo',
        workflowName: 'read-counts',
        runOutputUri,
      };
      return local.stack.events.put([{ source: 'aws.omics', detailType: 'Run Status Change', detail }]);
    },
  },
  {
    title: `A Nextflow run ends by writing ${METADATA_FILE}.`,
    trigger(local) {
      const files = sampleRun('rnaseq-7');
      const crate = sampleCrate(Object.keys(files));
      return upload(local, 'nextflow/rnaseq-7/', { ...files, [METADATA_FILE]: crate });
    },
  },
  {
    title: `A scientist describes a folder in Excel, and saves ${WORKBOOK_FILE} into it.`,
    async trigger(local) {
      const files = sampleRun('bench-4');
      const workbook = await writeWorkbook(readCrate(sampleCrate(Object.keys(files))));
      return upload(local, 'bench/assay-4/', { ...files, [WORKBOOK_FILE]: workbook });
    },
  },
  {
    title: `A watch sees a sequencer write ${SENTINEL}, and its folder fall quiet.`,
    async trigger(local) {
      const prefix = `s3://${local.connection.bucket}/sequencer/`;
      await addWatch(local.stack, { prefix, sentinel: SENTINEL, quiet_seconds: 1 });
      return upload(local, 'sequencer/flowcell-9/', { ...sampleRun('flowcell-9'), [SENTINEL]: '' });
    },
  },
  {
    title: "A custom rule passes on the event that says an instrument's upload has ended.",
    async trigger(local) {
      const { stack, connection } = local;
      const detail = { version: '0.1', bucket: connection.bucket, prefix: 'instrument/plate-3/' };
      await upload(local, detail.prefix, sampleRun('plate-3'));
      const event = { source: 'com.quiltdata.edp', detailType: 'package-objects-ready', detail };
      return deliverEvent(stack, envelopeOf(event, stack.clock.nowMs()));
    },
  },
  {
    title: 'A result of the first run is overwritten, and its message is sent a last time.',
    async trigger(local) {
      await upload(local, MESSAGE_FOLDER, RECOUNT);
      return sendMessage(local);
    },
    afterwards: installFirstRevision,
  },
];
