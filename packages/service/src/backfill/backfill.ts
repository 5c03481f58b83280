import { inferPackageName, type JsonObject, manifestJson, packageNameProblem } from '@baler/manifest';
import {
  type BytesByStorageClass,
  folderUri,
  type PackagingRequest,
  resolveTarget,
  StorageClassTally,
  type Target,
  wakingWarnings,
  wantedBy,
} from '@baler/pack';
import {
  displayFolder,
  type Folder,
  listObjects,
  PackagingError,
  type StoreContext,
  type Warning,
} from '@baler/store';
import { compose, SUPPLIED_FIELDS } from '../rules/compose.ts';
import { layered } from '../rules/layers.ts';
import { type Rulebook, readRulebook } from '../rules/triggers.ts';
import { BACKFILL_FIELD } from '../sources/inbound.ts';
import { fieldsOf, requestJson } from '../sources/request-defaults.ts';
import type { StackParts } from '../stack/running-stack.ts';
import { type Candidate, candidatesAtDepth, candidatesWithCrate } from './candidates.ts';
import { holderOfName } from './name-holder.ts';

/** The names given out are remembered, since their jobs may not have run yet. */
const MAX_BACKFILL_FOLDERS = 1_000_000;

/** These concern one folder. Any other refusal would meet them all, and ends the backfill. */
const NAMING_ERRORS = ['InvalidName', 'MissingValue', 'CrateRejected'];

/** One request cannot hold both, so the one that the caller gives voids the trigger's other. */
const RIVALS = { metadata: 'metadata_uri', metadata_uri: 'metadata' };

export interface BackfillOptions {
  readonly root: Folder;
  /** A depth from the bucket's root, or the presence of a crate. */
  readonly by: number | 'crate';
  /** Request fields for every folder. */
  readonly fields: JsonObject;
  readonly dryRun: boolean;
  readonly jobsPerSecond: number;
  readonly signal?: AbortSignal | undefined;
  /** Hears of each folder that is passed over because it has a package. */
  readonly onPackaged?: (folder: Folder) => void;
}

/** A folder that has no package. It is queued unless it has one of the last three fields. */
export interface BackfillItem {
  readonly source_prefix: string;
  readonly name: string;
  readonly entries: number;
  readonly bytes: number;
  readonly bytes_by_storage_class: BytesByStorageClass;
  /** Present if hashing a folder that can be queued may cost more than its reads. */
  readonly warnings?: readonly Warning[];
  readonly job_id?: string;
  /** What already has the name. Queueing the folder would mix two histories. */
  readonly collides_with?: string;
  readonly missing_sentinel?: string;
  readonly invalid_name?: string;
}

/** Queues the folders that have no package, as it finds them. A second run queues only what the first has not finished. */
export async function* backfill(
  stack: StackParts<'config' | 'state' | 'engine' | 'clock' | 'queue'>,
  options: BackfillOptions,
): AsyncGenerator<BackfillItem> {
  const { root, by, signal } = options;
  const context = { ...stack.engine, signal };
  const book = await readRulebook(stack);
  const candidates =
    by === 'crate' ? candidatesWithCrate(context, book, root) : candidatesAtDepth(context, book, root, by);
  const named = new Map<string, string>();
  let nextSendMs = 0;
  for await (const candidate of candidates) {
    const outlook = await outlookFor(context, book, candidate, options.fields);
    if (outlook instanceof PackagingError) {
      yield await unnamed(context, candidate.folder, outlook);
      continue;
    }
    stack.engine.store.checkBucket(outlook.target.registry);
    const found = await examine(context, candidate, outlook, named);
    if (found === 'packaged') options.onPackaged?.(candidate.folder);
    if (typeof found === 'string') continue;
    if (options.dryRun || !isQueueable(found)) {
      yield found;
      continue;
    }
    await stack.clock.sleep(Math.max(0, nextSendMs - stack.clock.nowMs()), signal);
    nextSendMs = stack.clock.nowMs() + 1000 / options.jobsPerSecond;
    yield { ...found, job_id: await stack.queue.send(outlook.body) };
  }
}

export function isQueueable(item: BackfillItem): boolean {
  return (item.collides_with ?? item.missing_sentinel ?? item.invalid_name) === undefined;
}

/** What the stack will make of a folder's message, or why its job would fail for want of a name. */
type Outlook =
  { readonly body: string; readonly request: PackagingRequest; readonly target: Target } | PackagingError;

/**
 * The caller's fields lie over the trigger's defaults. The job keeps edits, and metadata that the caller gave becomes
 * one. The recipe is left to the job, which records it.
 */
async function outlookFor(
  context: StoreContext,
  book: Rulebook,
  { folder, defaults, implied }: Candidate,
  given: JsonObject,
): Promise<Outlook> {
  const isSaid = SUPPLIED_FIELDS.some((field) => given.has(field));
  const manner = isSaid ? { keep_edits: true } : { automatic: true };
  const beneath = new Map(fieldsOf({ ...defaults, ...manner }));
  for (const [field, rival] of Object.entries(RIVALS)) if (given.get(field)) beneath.delete(rival);
  const fields = layered(requestJson(folder, {}), given, beneath);
  try {
    const asked = { folder, trigger: { type: 'message' }, fields, implied, isAutomatic: true };
    const { json, request } = await compose(context, book, asked);
    // A message cannot put a field beneath the recipe's, so the crate source's own come already merged with those.
    const crate = (implied && json.get('crate')) ?? null;
    const body = manifestJson(
      layered(
        new Map([
          ['crate', crate],
          [BACKFILL_FIELD, isSaid || null],
        ]),
        fields,
      ),
    );
    return { body, request, target: await resolveTarget(request, context.store) };
  } catch (error) {
    if (error instanceof PackagingError && NAMING_ERRORS.includes(error.code)) return error;
    throw error;
  }
}

async function examine(
  context: StoreContext,
  { folder, missing }: Candidate,
  { request, target: { registry, name } }: Exclude<Outlook, PackagingError>,
  named: Map<string, string>,
): Promise<BackfillItem | 'packaged' | 'nothing'> {
  const holder = await holderOfName({ ...context, registry, name }, folder);
  if (holder.kind === 'this-folder') return 'packaged';
  const earlier = named.get(`${registry}/${name}`);
  if (earlier === displayFolder(folder)) return 'nothing';

  const item = {
    source_prefix: folderUri(folder),
    name,
    ...(await measure(context, folder, wantedBy(request))),
  };
  if (item.entries === 0 && !request.allowEmpty) return 'nothing';
  const collides_with = holder.kind === 'another' ? holder.what : earlier;
  if (collides_with !== undefined) return { ...item, collides_with };
  if (missing !== undefined) return { ...item, missing_sentinel: missing };
  if (named.size === MAX_BACKFILL_FOLDERS) {
    throw new PackagingError(
      'LimitExceeded',
      `One backfill takes ${MAX_BACKFILL_FOLDERS} folders. Check the depth, or run it again once these have finished.`,
    );
  }
  named.set(`${registry}/${name}`, displayFolder(folder));
  const warnings = wakingWarnings(item.bytes_by_storage_class);
  return warnings.length === 0 ? item : { ...item, warnings };
}

async function unnamed(
  context: StoreContext,
  folder: Folder,
  { message }: PackagingError,
): Promise<BackfillItem> {
  const name = inferPackageName(folder.prefix);
  const invalid_name = packageNameProblem(name) ?? `cannot be made. ${message.replace(/\.$/, '')}`;
  return {
    source_prefix: folderUri(folder),
    name,
    ...(await measure(context, folder, () => true)),
    invalid_name,
  };
}

async function measure(
  context: StoreContext,
  folder: Folder,
  isKept: (logicalKey: string) => boolean,
): Promise<Pick<BackfillItem, 'entries' | 'bytes' | 'bytes_by_storage_class'>> {
  const classes = new StorageClassTally();
  const totals = { entries: 0, bytes: 0 };
  for await (const { key, size, storageClass } of listObjects(context, folder)) {
    if (key.endsWith('/') || !isKept(key.slice(folder.prefix.length))) continue;
    totals.entries += 1;
    totals.bytes += size;
    classes.add(storageClass, size);
  }
  return { ...totals, bytes_by_storage_class: classes.totals() };
}
