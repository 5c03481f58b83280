import { inferPackageName, manifestJson } from '@baler/manifest';
import { bucketsOfEdit, type EditRequest, likelyTarget, type PackagingRequest } from '@baler/pack';
import { displayFolder, type Folder, type Log, quote } from '@baler/store';
import type { Lease } from '../jobs/lease.ts';
import { requestDefaultsOf } from '../settings/watch.ts';
import {
  requestBehind,
  SOURCES,
  type SourceName,
  sourceBehind,
  withTrigger,
} from '../sources/all-sources.ts';
import type { Choice, EventSource, SourceSettings } from '../sources/event-source.ts';
import { type Opening, readInbound } from '../sources/inbound.ts';
import { requestJson } from '../sources/request-defaults.ts';
import { isFromWatch } from '../sources/trigger.ts';
import type { StackParts } from '../stack/running-stack.ts';
import { readSources } from '../stack/stored-sources.ts';
import { activeWatches, watchOver } from '../stack/stored-watches.ts';
import { admissionOf, type JobRecord, requestOf } from '../state/job-record.ts';

export type Admission =
  | { readonly kind: 'admitted'; readonly request: PackagingRequest }
  | { readonly kind: 'edit'; readonly edit: EditRequest }
  | { readonly kind: 'ignored'; readonly reason: string; readonly name?: string | undefined }
  | { readonly kind: 'wait'; readonly reason: 'settle'; readonly dueMs: number };

type AdmissionParts = StackParts<'config' | 'state' | 'engine' | 'clock' | 'log'>;
type EventOpening = Extract<Opening, { readonly folder: Folder }>;

/**
 * Takes a job through the states of admission, as far as it can go now. `received` is the message in hand, unless
 * that only resumed the job. Whichever of it and the record is needed is parsed, and never both.
 */
export async function admitJob(
  stack: AdmissionParts,
  lease: Lease,
  received: Opening | undefined,
): Promise<Admission> {
  const job = lease.record;
  const state = admissionOf(job, stack.clock.nowMs());
  if (state.kind === 'settling') return { kind: 'wait', reason: 'settle', dueMs: state.untilMs };
  const choosesAgain = state.kind === 'settled' && sourceBehind(job.trigger)?.choosesAgainAfterSettling;
  if (state.kind !== 'pending' && job.event_request !== undefined && !choosesAgain)
    return { kind: 'admitted', request: requestOf(job) };

  const opening = received ?? readInbound(job.body);
  if (opening.kind === 'refused') throw opening.error;
  if (opening.kind === 'noise' || opening.kind === 'resume')
    return { kind: 'ignored', reason: 'The message asks for nothing.' };
  if (opening.kind === 'edit') {
    const { registry, name } = opening.edit;
    if (state.kind === 'pending') await lease.update({ registry, name });
    for (const bucket of bucketsOfEdit(opening.edit)) stack.engine.store.checkBucket(bucket);
    return opening;
  }
  if (opening.kind === 'request') {
    const request = withTrigger(opening.request, job.trigger);
    return state.kind === 'pending'
      ? recordAdmission(stack, lease, request, {})
      : { kind: 'admitted', request };
  }

  const choice = await choose(stack, job, opening);
  // People look for a run by its name, also when it was not packaged.
  if (choice.kind === 'ignored')
    return { ...choice, name: job.name ?? inferPackageName(opening.folder.prefix) };
  const json = requestJson(choice.folder, choice.defaults);
  const { settleSeconds = 0 } = choice;
  const settles = state.kind === 'pending' && job.generation === 1 && settleSeconds > 0;
  return recordAdmission(stack, lease, requestBehind(json, job.trigger), {
    event_request: manifestJson(json),
    not_before_ms: settles ? job.created_ms + settleSeconds * 1000 : undefined,
  });
}

async function recordAdmission(
  { engine, clock }: AdmissionParts,
  lease: Lease,
  request: PackagingRequest,
  fields: Pick<JobRecord, 'event_request' | 'not_before_ms'>,
): Promise<Admission> {
  const { folder, registry, name } = likelyTarget(request);
  const state = admissionOf(await lease.update({ ...fields, registry, name }), clock.nowMs());
  for (const bucket of [folder.bucket, registry]) engine.store.checkBucket(bucket);
  return state.kind === 'settling'
    ? { kind: 'wait', reason: 'settle', dueMs: state.untilMs }
    : { kind: 'admitted', request };
}

/** What an event stands for, by today's settings. */
async function choose(
  stack: AdmissionParts,
  job: JobRecord,
  opening: EventOpening,
): Promise<Choice & { readonly settleSeconds?: number }> {
  if (opening.kind === 'objects-ready') {
    const { folder, trigger } = opening;
    return isFromWatch(trigger) ? chooseByWatch(stack, folder) : { kind: 'chosen', folder, defaults: {} };
  }
  const { source: name } = opening;
  const source: EventSource = SOURCES[name];
  const settings = (await readSources(stack))[name];
  // A toggle stops new events, and not a job that was admitted before it.
  if (!settings.enabled && job.event_request === undefined) {
    const reason = `The ${name} source is off. Run "baler sources enable ${name}", then retry this job.`;
    return { kind: 'ignored', reason };
  }
  const log: Log = (level, message, fields) => stack.log(level, message, { job_id: job.id, ...fields });
  const folder = (await source.locate?.(stack.engine, opening, log)) ?? opening.folder;
  const reason = outsidePrefixes(name, settings, folder);
  if (reason !== undefined) return { kind: 'ignored', reason };
  return { ...(await source.choose(stack.engine, folder, settings)), settleSeconds: settings.settle_seconds };
}

/** With no watch there are no ignore globs either, so nothing is packaged. */
async function chooseByWatch(stack: AdmissionParts, folder: Folder): Promise<Choice> {
  const watch = watchOver(await activeWatches(stack), folder);
  if (watch && !watch.announce_only) return { kind: 'chosen', folder, defaults: requestDefaultsOf(watch) };
  const cause = watch
    ? `The watch on ${quote(watch.prefix)} only announces.`
    : `No watch of this stack covers ${quote(displayFolder(folder))}.`;
  return { kind: 'ignored', reason: `${cause} To package the folder, use "baler send".` };
}

function outsidePrefixes(source: SourceName, settings: SourceSettings, folder: Folder): string | undefined {
  const uri = displayFolder(folder);
  // A bare bucket is that bucket, and not every bucket whose name starts so.
  const covers = (prefix: string): boolean =>
    uri.startsWith(/^s3:\/\/[^/]+$/.test(prefix) ? `${prefix}/` : prefix);
  const ignored = settings.ignore_prefixes.find(covers);
  if (ignored !== undefined)
    return `The ${source} source ignores ${quote(ignored)}, and ${quote(uri)} is in there.`;
  if (settings.include_prefixes.length === 0 || settings.include_prefixes.some(covers)) return undefined;
  return `${quote(uri)} is under none of the prefixes that the ${source} source includes.`;
}
