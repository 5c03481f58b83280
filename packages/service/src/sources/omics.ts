import { fromPlainJson } from '@baler/manifest';
import { mayBeRunFolder, RUN_OUTPUT } from '@baler/pack';
import { METADATA_FILE } from '@baler/ro-crate';
import { displayFolder, type Folder, quote, type StoreContext } from '@baler/store';
import * as z from 'zod';
import {
  BUILT_IN_SETTINGS,
  type Chosen,
  type EventSource,
  eventFolder,
  eventLabel,
  eventText,
  holds,
  type Noise,
  parseEventPart,
  type Scene,
  type Sighting,
  type SourceSettings,
  sourceChanges,
} from './event-source.ts';

const EMITTER = 'aws.omics';
const DETAIL_TYPE = 'Run Status Change';
const COMPLETED = 'COMPLETED';
/** AWS's guide has both spellings. */
const SUMMARY_FILES = ['outputs.json', 'output.json'];

const runStatus = z.object({ status: eventText });
const completedRun = z.object({
  runOutputUri: eventText.regex(
    /^s3:\/\/[^/]+(\/.*)?$/s,
    'must name a folder, as in s3://bucket/runs/1234567',
  ),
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
  values: ['run_id', 'run_name', 'workflow_id', 'workflow_name'],
  breakerSpan: 'minutes',
  read: readRun,
  choose: chooseRun,
  recognises: async (_context, folder) => mayBeRunFolder(folder),
};

/** The event does not say whether runs share their folder. It is one run's alone only if it ends in that run's id. */
async function chooseRun(
  context: StoreContext,
  folder: Folder,
  { defaults }: SourceSettings,
  { run: { run_id: id } = {} }: Scene,
): Promise<Chosen> {
  const chosen = { kind: 'chosen', folder, defaults } as const;
  if (!id || `/${folder.prefix}`.endsWith(`/${id}/`)) {
    const hasCrate = mayBeRunFolder(folder) && (await holds(context, folder, RUN_OUTPUT + METADATA_FILE));
    return { ...chosen, implied: hasCrate ? { crate: { summary: true } } : undefined };
  }
  for (const name of SUMMARY_FILES) {
    const path = `logs/${id}/${name}`;
    if (!(await holds(context, folder, path))) continue;
    const listedIn = { bucket: folder.bucket, key: folder.prefix + path };
    return { ...chosen, ownFiles: { listedIn, folder: eventFolder(folder.bucket, folder.prefix + id) } };
  }
  const cause = `Other runs may share ${quote(displayFolder(folder))}, and it has no ${quote(`logs/${id}/${SUMMARY_FILES[0]}`)} to say which files are this run's.`;
  const message = `${cause} The whole folder was packaged, without "omics" metadata. Give each run a folder of its own or, if that file comes late, raise settle_seconds.`;
  return { ...chosen, disclaimer: { code: 'SharedOutputFolder', message, cause } };
}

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
