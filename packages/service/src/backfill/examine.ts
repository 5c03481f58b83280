import { inferPackageName, type JsonObject, manifestJson, packageNameProblem } from '@baler/manifest';
import {
  type BytesByStorageClass,
  folderUri,
  type PackagingRequest,
  resolveTarget,
  StorageClassTally,
  type Target,
  wantedBy,
} from '@baler/pack';
import { type Folder, listObjects, PackagingError, type StoreContext, type Warning } from '@baler/store';
import { pMapIterable } from 'p-map';
import { compose, SUPPLIED_FIELDS } from '../rules/compose.ts';
import { CRATE_CONCURRENCY, FOLDER_CONCURRENCY } from '../rules/find-folders.ts';
import { layered } from '../rules/layers.ts';
import type { Rulebook } from '../rules/triggers.ts';
import { BACKFILL_FIELD } from '../sources/inbound.ts';
import { fieldsOf, requestFor } from '../sources/request-defaults.ts';
import type { StackEngine } from '../stack/running-stack.ts';
import type { Candidate } from './candidates.ts';
import { holderOfName } from './name-holder.ts';

/** These concern one folder. Any other refusal would meet them all, and ends the backfill. */
const NAMING_ERRORS = ['InvalidName', 'MissingValue', 'CrateRejected'];

/** One request cannot hold both, so the one that the caller gives voids the trigger's other. */
const RIVALS = { metadata: 'metadata_uri', metadata_uri: 'metadata' };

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

/** A folder that has files to package, and no package. */
export interface Unpackaged extends Pick<Candidate, 'folder' | 'missing'> {
  readonly kind: 'unpackaged';
  readonly registry: string;
  readonly item: BackfillItem;
  /** What has its name in the registry. */
  readonly otherHolder: string | undefined;
  /** The message that queues it. */
  readonly body: string;
}

export type Finding =
  | Unpackaged
  | { readonly kind: 'packaged' | 'empty'; readonly folder: Folder }
  | { readonly kind: 'unnamed'; readonly item: BackfillItem };

/** All that can be known of each folder without regard to the others, in order. It writes nothing. */
export function examineAll(
  context: StackEngine,
  book: Rulebook,
  candidates: AsyncIterable<Candidate>,
  fields: JsonObject,
): AsyncIterable<Finding> {
  const outlooks = pMapIterable(
    candidates,
    async (candidate) => [candidate, await outlookFor(context, book, candidate, fields)] as const,
    { concurrency: CRATE_CONCURRENCY },
  );
  return pMapIterable(outlooks, (both) => examine(context, ...both), { concurrency: FOLDER_CONCURRENCY });
}

async function examine(
  context: StackEngine,
  { folder, missing }: Candidate,
  outlook: Outlook,
): Promise<Finding> {
  if (outlook instanceof PackagingError)
    return { kind: 'unnamed', item: await unnamed(context, folder, outlook) };
  const { body, request, target } = outlook;
  const { registry, name } = target;
  context.store.checkBucket(registry);
  const holder = await holderOfName({ ...context, registry, name }, folder);
  if (holder.kind === 'this-folder') return { kind: 'packaged', folder };

  const item = {
    source_prefix: folderUri(folder),
    name,
    ...(await measure(context, folder, wantedBy(request))),
  };
  if (item.entries === 0 && !request.allowEmpty) return { kind: 'empty', folder };
  const otherHolder = holder.kind === 'another' ? holder.what : undefined;
  return { kind: 'unpackaged', folder, missing, registry, item, otherHolder, body };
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
  const fields = layered(requestFor(folder, {}), given, beneath);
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
