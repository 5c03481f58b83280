import { type Base, checkRevision, type DraftEntry, peekBase } from '@baler/registry';
import { ExternalSort } from '@baler/store';
import { assembleFiles } from '../hashes/assemble-files.ts';
import { type HashRow, hashRow, inManifestOrder } from '../hashes/hash-row.ts';
import { taskBytes } from '../hashes/shard.ts';
import { createPacking, finalResult, type Packing, packageOf } from '../packing/packing.ts';
import type { FailedResult, PreviewResult } from '../packing/result.ts';
import { StorageClassTally, wakingWarnings } from '../packing/storage-classes.ts';
import type { TunedEngine } from '../packing/tuning.ts';
import { EMPTY_CENSUS } from '../plan/key-screen.ts';
import type { PlannedPage } from '../plan/plan.ts';
import type { PackagingRequest, Target } from '../request/request.ts';
import { resolveTarget } from '../request/resolve-target.ts';
import { folderUri } from '../request/source-uri.ts';
import { folderContent } from './folder-content.ts';
import { type Planning, withPlan } from './round.ts';

/** Hears of each file of the package, in manifest order, but for one that Baler would generate. */
type FileListener = (file: Pick<DraftEntry, 'logicalKey' | 'size'>) => void;

/** Makes every check of a real job that needs no hash. Reads no data file, and writes nothing. */
export async function previewPackage(
  request: PackagingRequest,
  engine: TunedEngine,
  signal?: AbortSignal,
  onFile?: FileListener,
): Promise<PreviewResult | FailedResult> {
  let target: Target | undefined;
  try {
    target = await resolveTarget(request, engine.store);
    const packing = createPacking(engine, {
      jobId: 'preview',
      rankMs: Number.MAX_SAFE_INTEGER,
      request,
      target,
      signal,
    });
    const base = await peekBase(packageOf(packing));
    return await withPlan(packing, { base }, (planning) => preview(packing, base, planning, onFile));
  } catch (error) {
    return finalResult(error, { request, target }, signal);
  }
}

async function preview(
  packing: Packing,
  base: Base,
  { prepared, pages, scratch }: Planning,
  onFile: FileListener | undefined,
): Promise<PreviewResult> {
  const { request, target } = packing;
  const rows = new ExternalSort(inManifestOrder, scratch);
  let state = { census: EMPTY_CENSUS, bytesToRead: 0 };
  const classes = { listed: new StorageClassTally(), toRead: new StorageClassTally() };
  for await (const page of pages) {
    tallyClasses(classes, page, target.folder.prefix);
    await rows.add(filesOf(page));
    state = page.state;
  }
  const files = { [Symbol.asyncIterator]: () => assembleFiles(request.checksum, rows) };
  const listed = { ...prepared, base, files, census: state.census, scratch, isDryRun: true };
  const { content, edits, totals, warnings } = await folderContent(packing, listed);
  await checkRevision(prepared.workflow, target.name, content);
  if (onFile) for await (const entry of content.entries) onFile(entry);

  const toRead = classes.toRead.totals();
  return {
    status: 'dry-run',
    source_prefix: folderUri(target.folder),
    registry: target.registry,
    name: target.name,
    ...totals,
    bytes_to_read: state.bytesToRead,
    bytes_by_storage_class: classes.listed.totals(),
    bytes_to_read_by_storage_class: toRead,
    bytes_read: 0,
    warnings: [
      ...request.warnings,
      ...target.warnings,
      ...warnings,
      ...edits.warnings,
      ...wakingWarnings(toRead),
    ],
  };
}

function tallyClasses(
  { listed, toRead }: Record<'listed' | 'toRead', StorageClassTally>,
  { objects, shards }: PlannedPage,
  prefix: string,
): void {
  const classOf = new Map(objects.map(({ key, storageClass }) => [key, storageClass]));
  for (const { storageClass, size } of objects) listed.add(storageClass, size);
  for (const task of shards.flat()) toRead.add(classOf.get(prefix + task.key), taskBytes(task));
}

/** One row for each file, with no hash. */
function filesOf({ known, shards }: PlannedPage): Iterable<HashRow> {
  return new Map([...known, ...shards.flat()].map((file) => [file.key, hashRow(file, '')])).values();
}
