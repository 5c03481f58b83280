import { inferPackageName, manifestJson } from '@baler/manifest';
import { bucketsOfEdit, type EditRequest, likelyTarget, type PackagingRequest } from '@baler/pack';
import type { Folder, Log } from '@baler/store';
import type { Lease } from '../jobs/lease.ts';
import {
  type Asked,
  askedByEvent,
  askedByMessage,
  type Composed,
  compose,
  namingFolder,
  whyLeftToRun,
} from '../rules/compose.ts';
import { chooseBySource, chooseByWatch, type Rulebook, readRulebook } from '../rules/triggers.ts';
import { recipeFor } from '../settings/recipe.ts';
import { SOURCES } from '../sources/all-sources.ts';
import type { Choice, EventSource } from '../sources/event-source.ts';
import { type Opening, readInbound } from '../sources/inbound.ts';
import { outsidePrefixes } from '../sources/source-prefixes.ts';
import { isFromWatch } from '../sources/trigger.ts';
import type { StackParts } from '../stack/running-stack.ts';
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
  // What lands while a folder settles can change what its event stands for: a bag's files, or a run's summary.
  if (state.kind === 'admitted' && (job.rules ?? job.event_request) !== undefined)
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
  const book = await readRulebook(stack);
  if (opening.kind === 'request') {
    const asked = await askedByMessage(stack.engine, opening);
    return recordAdmission(stack, lease, { book, asked, isAsSent: !opening.isBackfill && !opening.fansOut });
  }

  const choice = await choose(stack, book, job, opening);
  // People look for a run by its name, also when it was not packaged.
  if (choice.kind === 'ignored')
    return { ...choice, name: job.name ?? inferPackageName(opening.folder.prefix) };
  const settleMs = opening.kind === 'sighting' ? book.sources[opening.source].settle_seconds * 1000 : 0;
  const settles =
    state.kind === 'pending' && job.generation === 1 && job.created_ms + settleMs > stack.clock.nowMs();
  const notBeforeMs = settles && settleMs > 0 ? job.created_ms + settleMs : undefined;
  return recordAdmission(stack, lease, { book, asked: askedByEvent(choice, job.trigger), notBeforeMs });
}

interface Admitting {
  readonly book: Rulebook;
  readonly asked: Asked;
  /** The message is the request, unless a recipe or a trigger adds to it. */
  readonly isAsSent?: boolean;
  readonly notBeforeMs?: number | undefined;
}

async function recordAdmission(
  { engine }: AdmissionParts,
  lease: Lease,
  { book, asked, isAsSent, notBeforeMs }: Admitting,
): Promise<Admission> {
  // While a run settles, the summary that makes its values count may still be on its way.
  const provisional = notBeforeMs === undefined ? asked : { ...asked, disclaimer: undefined };
  let composed: Composed;
  try {
    composed = await compose(engine, book, provisional);
  } catch (error) {
    await lease.update({ rules: { recipe: recipeFor(book.recipes, namingFolder(asked))?.pattern } });
    const reason = whyLeftToRun(book, asked, error);
    if (reason === undefined) throw error;
    return { kind: 'ignored', reason, name: inferPackageName(asked.folder.prefix) };
  }
  const { json, rules, request, inherited } = composed;
  const { folder, registry, name } = likelyTarget(request);
  const event_request =
    isAsSent && rules.recipe === undefined && inherited.size === 0 ? undefined : manifestJson(json);
  await lease.update({ event_request, rules, not_before_ms: notBeforeMs, registry, name });
  for (const bucket of [folder.bucket, registry]) engine.store.checkBucket(bucket);
  return notBeforeMs === undefined
    ? { kind: 'admitted', request }
    : { kind: 'wait', reason: 'settle', dueMs: notBeforeMs };
}

/** What an event stands for, by today's settings. */
async function choose(
  stack: AdmissionParts,
  book: Rulebook,
  job: JobRecord,
  opening: EventOpening,
): Promise<Choice> {
  if (opening.kind === 'objects-ready') {
    const { folder, trigger } = opening;
    return isFromWatch(trigger) ? chooseByWatch(book, folder) : { kind: 'chosen', folder, defaults: {} };
  }
  const { source: name, run } = opening;
  const source: EventSource = SOURCES[name];
  // A toggle stops new events, and not a job that was admitted before it.
  if (!book.sources[name].enabled && job.event_request === undefined) {
    const reason = `The ${name} source is off. Run "baler sources enable ${name}", then retry this job.`;
    return { kind: 'ignored', reason };
  }
  const log: Log = (level, message, fields) => stack.log(level, message, { job_id: job.id, ...fields });
  const folder = (await source.locate?.(stack.engine, opening, log)) ?? opening.folder;
  const reason = outsidePrefixes(name, book.sources[name], folder);
  return reason === undefined
    ? chooseBySource(stack.engine, book, name, folder, run)
    : { kind: 'ignored', reason };
}
