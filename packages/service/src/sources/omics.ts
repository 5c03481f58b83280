import { fromPlainJson } from '@baler/manifest';
import * as z from 'zod';
import {
  BUILT_IN_SETTINGS,
  type EventSource,
  eventFolder,
  eventLabel,
  eventText,
  type Noise,
  parseEventPart,
  type Sighting,
  sourceChanges,
} from './event-source.ts';

const EMITTER = 'aws.omics';
const DETAIL_TYPE = 'Run Status Change';
const COMPLETED = 'COMPLETED';

const runStatus = z.object({ status: eventText });
const completedRun = z.object({
  runOutputUri: eventText.regex(/^s3:\/\/[^/]+\/.+/s, 'must name a folder, as in s3://bucket/runs/1234567'),
  arn: eventLabel,
  runId: eventLabel,
  runName: eventLabel,
  workflowId: eventLabel,
  workflowName: eventLabel,
});

export const omicsSource: EventSource = {
  wording: {
    title: 'AWS HealthOmics',
    does: 'Packages the output folder of each HealthOmics run that completes.',
    trigger: 'HealthOmics run',
  },
  emitter: EMITTER,
  rule: () => ({
    id: 'Omics',
    description: 'A HealthOmics run has completed',
    pattern: { source: [EMITTER], 'detail-type': [DETAIL_TYPE], detail: { status: [COMPLETED] } },
  }),
  changes: sourceChanges,
  builtIn: BUILT_IN_SETTINGS,
  metadataKey: 'omics',
  metadata: ({ run = {} }) => fromPlainJson(run),
  breakerSpan: 'minutes',
  choosesAgainAfterSettling: false,
  read: readRun,
  choose: async (_context, folder, { defaults }) => ({ kind: 'chosen', folder, defaults }),
};

function readRun(detailType: string, detail: unknown): Sighting | Noise {
  if (detailType !== DETAIL_TYPE) return { kind: 'noise', reason: 'it is not about a whole run' };
  if (parseEventPart(runStatus, detail).status !== COMPLETED)
    return { kind: 'noise', reason: 'the run has not completed' };
  const run = parseEventPart(completedRun, detail);
  const [bucket = '', ...path] = run.runOutputUri.slice('s3://'.length).split('/');
  const fields = {
    run_id: run.runId ?? run.arn?.split(':run/')[1],
    run_name: run.runName,
    workflow_id: run.workflowId,
    workflow_name: run.workflowName,
  };
  const given = Object.entries(fields).filter((field): field is [string, string] => field[1] !== undefined);
  return { kind: 'sighting', folder: eventFolder(bucket, path.join('/')), run: Object.fromEntries(given) };
}
