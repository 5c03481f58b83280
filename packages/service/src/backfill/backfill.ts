import { inferPackageName, type JsonObject, manifestJson, packageNameProblem } from '@baler/manifest';
import { folderUri, type PackagingRequest, parseRequest } from '@baler/pack';
import {
  displayFolder,
  type Folder,
  keyFilter,
  listObjects,
  PackagingError,
  type StoreContext,
} from '@baler/store';
import { requestJson } from '../sources/request-defaults.ts';
import type { StackParts } from '../stack/running-stack.ts';
import { type Candidate, candidatesAtDepth, candidatesWithCrate } from './candidates.ts';
import { holderOfName } from './name-holder.ts';

/** The names given out are remembered, since their jobs may not have run yet. */
const MAX_BACKFILL_FOLDERS = 1_000_000;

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
  const candidates =
    by === 'crate' ? candidatesWithCrate(stack, context, root) : candidatesAtDepth(stack, context, root, by);
  const named = new Map<string, string>();
  let nextSendMs = 0;
  for await (const candidate of candidates) {
    const body = bodyOf(candidate, options.fields);
    const request = parseRequest(body);
    stack.engine.store.checkBucket(request.registry ?? root.bucket);
    const found = await examine(context, candidate, request, named);
    if (found === 'packaged') options.onPackaged?.(candidate.folder);
    if (typeof found === 'string') continue;
    if (options.dryRun || !isQueueable(found)) {
      yield found;
      continue;
    }
    await stack.clock.sleep(Math.max(0, nextSendMs - stack.clock.nowMs()), signal);
    nextSendMs = stack.clock.nowMs() + 1000 / options.jobsPerSecond;
    yield { ...found, job_id: await stack.queue.send(body) };
  }
}

export function isQueueable(item: BackfillItem): boolean {
  return (item.collides_with ?? item.missing_sentinel ?? item.invalid_name) === undefined;
}

/**
 * The caller's fields win, except that what a watch or source leaves out stays out. The job keeps edits, and
 * metadata that the caller gave becomes one.
 */
function bodyOf({ folder, defaults }: Candidate, fields: JsonObject): string {
  const manner = fields.has('metadata') || fields.has('metadata_uri') ? 'keep_edits' : 'automatic';
  const merged = new Map([...requestJson(folder, { ...defaults, [manner]: true }), ...fields]);
  const own = fields.get('exclude');
  if (Array.isArray(own) && defaults.exclude)
    merged.set('exclude', [defaults.exclude, own].flat().map(String));
  return manifestJson(merged);
}

async function examine(
  context: StoreContext,
  { folder, missing }: Candidate,
  request: PackagingRequest,
  named: Map<string, string>,
): Promise<BackfillItem | 'packaged' | 'nothing'> {
  const registry = request.registry ?? folder.bucket;
  const name = inferPackageName(folder.prefix);
  const invalid_name = packageNameProblem(name);
  const holder =
    invalid_name === undefined ? await holderOfName({ ...context, registry, name }, folder) : undefined;
  if (holder?.kind === 'this-folder') return 'packaged';
  const earlier = named.get(`${registry}/${name}`);
  if (earlier === displayFolder(folder)) return 'nothing';

  const item = { source_prefix: folderUri(folder), name, ...(await measure(context, folder, request)) };
  if (item.entries === 0 && !request.allowEmpty) return 'nothing';
  if (invalid_name !== undefined) return { ...item, invalid_name };
  const collides_with = holder?.kind === 'another' ? holder.what : earlier;
  if (collides_with !== undefined) return { ...item, collides_with };
  if (missing !== undefined) return { ...item, missing_sentinel: missing };
  if (named.size === MAX_BACKFILL_FOLDERS) {
    throw new PackagingError(
      'LimitExceeded',
      `One backfill takes ${MAX_BACKFILL_FOLDERS} folders. Check the depth, or run it again once these have finished.`,
    );
  }
  named.set(`${registry}/${name}`, displayFolder(folder));
  return item;
}

async function measure(
  context: StoreContext,
  folder: Folder,
  request: PackagingRequest,
): Promise<{ entries: number; bytes: number }> {
  const isKept = keyFilter(request.include, request.exclude);
  const totals = { entries: 0, bytes: 0 };
  for await (const { key, size } of listObjects(context, folder)) {
    if (key.endsWith('/') || !isKept(key.slice(folder.prefix.length))) continue;
    totals.entries += 1;
    totals.bytes += size;
  }
  return totals;
}
