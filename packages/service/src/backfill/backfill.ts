import type { JsonObject } from '@baler/manifest';
import { wakingWarnings } from '@baler/pack';
import { displayFolder, type Folder, forManyRequests, PackagingError } from '@baler/store';
import { readRulebook } from '../rules/triggers.ts';
import type { StackParts } from '../stack/running-stack.ts';
import { candidatesAtDepth, candidatesWithCrate } from './candidates.ts';
import { type BackfillItem, examineAll, type Unpackaged } from './examine.ts';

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

/** Queues the folders that have no package, as it finds them. A second run queues only what the first has not finished. */
export async function* backfill(
  stack: StackParts<'config' | 'state' | 'engine' | 'clock' | 'queue'>,
  options: BackfillOptions,
): AsyncGenerator<BackfillItem> {
  const { root, by, signal } = options;
  const stopped = new AbortController();
  const context = forManyRequests({ ...stack.engine, signal }, stopped.signal);
  const book = await readRulebook(stack);
  const candidates =
    by === 'crate' ? candidatesWithCrate(context, book, root) : candidatesAtDepth(context, book, root, by);
  const named = new Map<string, string>();
  let nextSendMs = 0;
  try {
    for await (const finding of examineAll(context, book, candidates, options.fields)) {
      if (finding.kind === 'packaged') options.onPackaged?.(finding.folder);
      if (finding.kind === 'unnamed') yield finding.item;
      if (finding.kind !== 'unpackaged') continue;
      const item = claimName(finding, named);
      if (!item) continue;
      if (options.dryRun || !isQueueable(item)) {
        yield item;
        continue;
      }
      await stack.clock.sleep(Math.max(0, nextSendMs - stack.clock.nowMs()), signal);
      nextSendMs = stack.clock.nowMs() + 1000 / options.jobsPerSecond;
      yield { ...item, job_id: await stack.queue.send(finding.body) };
    }
  } finally {
    stopped.abort();
  }
}

/** Of folders that would get one name, the first in key order has it. Undefined for a folder that came before. */
function claimName(
  { folder, registry, item, otherHolder, missing }: Unpackaged,
  named: Map<string, string>,
): BackfillItem | undefined {
  const earlier = named.get(`${registry}/${item.name}`);
  if (earlier === displayFolder(folder)) return undefined;
  const collides_with = otherHolder ?? earlier;
  if (collides_with !== undefined) return { ...item, collides_with };
  if (missing !== undefined) return { ...item, missing_sentinel: missing };
  if (named.size === MAX_BACKFILL_FOLDERS) {
    throw new PackagingError(
      'LimitExceeded',
      `One backfill takes ${MAX_BACKFILL_FOLDERS} folders. Check the depth, or run it again once these have finished.`,
    );
  }
  named.set(`${registry}/${item.name}`, displayFolder(folder));
  const warnings = wakingWarnings(item.bytes_by_storage_class);
  return warnings.length === 0 ? item : { ...item, warnings };
}

export function isQueueable(item: BackfillItem): boolean {
  return (item.collides_with ?? item.missing_sentinel ?? item.invalid_name) === undefined;
}
