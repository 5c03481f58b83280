import { METADATA_FILE, readCrate, WORKBOOK_FILE, writeWorkbook } from '@baler/ro-crate';
import { addWatch, envelopeOf, sendRequest } from '@baler/service';
import { deliverEvent } from '@baler/wiring';
import type { LocalStack } from '../local/local-stack.ts';
import { LATE_REPORT, sampleCrate, sampleRun } from './sample-run.ts';

const SENTINEL = 'CopyComplete.txt';
const MESSAGE_FOLDER = 'runs/run-1/';

export interface DemoStep {
  readonly title: string;
  /** Sets off exactly one job. */
  trigger(local: LocalStack): Promise<unknown>;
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
];
