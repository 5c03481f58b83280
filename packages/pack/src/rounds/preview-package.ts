import { lookalikeWarnings, readHead, readPointer } from '@baler/registry';
import { asFinal, ExternalSort, type Scratch } from '@baler/store';
import { crateStep } from '../crate-step/crate-step.ts';
import { assembleFiles } from '../hashes/assemble-files.ts';
import { type HashRow, hashRow, inManifestOrder } from '../hashes/hash-row.ts';
import { loadKnownHashes } from '../hashes/known-hashes.ts';
import { contextOf, createPacking, failedResult, type Packing, packageOf } from '../packing/packing.ts';
import type { FailedResult, PreviewResult } from '../packing/result.ts';
import type { TunedEngine } from '../packing/tuning.ts';
import { censusWarnings, EMPTY_CENSUS } from '../plan/key-screen.ts';
import { type PlannedPage, plan } from '../plan/plan.ts';
import type { PackagingRequest, Target } from '../request/request.ts';
import { resolveTarget } from '../request/resolve-target.ts';
import { folderUri } from '../request/source-uri.ts';
import { collisionWarnings, entriesOf } from './finish.ts';
import { prepare } from './prepare.ts';

/** Makes every check of a real job that needs no hash. Reads no data file, and writes nothing. */
export async function previewPackage(
  request: PackagingRequest,
  engine: TunedEngine,
  signal?: AbortSignal,
): Promise<PreviewResult | FailedResult> {
  let target: Target | undefined;
  const scratch = engine.openScratch();
  try {
    target = await resolveTarget(request, engine.store);
    return await preview(createPacking(engine, { id: 'preview', request, target, signal }), scratch);
  } catch (error) {
    signal?.throwIfAborted();
    const failure = asFinal(error);
    if (!failure) throw error;
    return failedResult(failure, contextOf(request, target));
  } finally {
    await scratch.dispose();
  }
}

async function preview(packing: Packing, scratch: Scratch): Promise<PreviewResult> {
  const { request, target } = packing;
  const pkg = packageOf(packing);
  const base = { head: await readHead(pkg), latest: (await readPointer(pkg, 'latest'))?.topHash };
  const { header, workflow } = await prepare(packing, base);
  const knownHashes = await loadKnownHashes(packing, base.latest, scratch);

  const rows = new ExternalSort(inManifestOrder, scratch);
  let state = { census: EMPTY_CENSUS, bytesToRead: 0 };
  for await (const page of plan(packing, { knownHashes, maxEntries: workflow.maxEntries })) {
    await rows.add(filesOf(page));
    state = page.state;
  }
  const files = { [Symbol.asyncIterator]: () => assembleFiles(request.checksum, rows) };
  const listed = {
    header,
    workflow,
    files,
    entries: { [Symbol.asyncIterator]: () => entriesOf(packing, files) },
  };
  const { entries, added, warnings } = await crateStep(packing, { ...listed, scratch, isDryRun: true });
  await workflow.checkEntries(entries);

  return {
    status: 'dry-run',
    source_prefix: folderUri(target.folder),
    registry: target.registry,
    name: target.name,
    entries: state.census.entries + added.entries,
    bytes: state.census.bytes + added.bytes,
    bytes_to_read: state.bytesToRead,
    bytes_read: 0,
    warnings: [
      ...request.warnings,
      ...target.warnings,
      ...censusWarnings(state.census, target.folder.bucket),
      ...(await lookalikeWarnings(entries, scratch)),
      ...collisionWarnings(packing, base),
      ...warnings,
    ],
  };
}

/** One row for each file, with no hash. */
function filesOf({ known, shards }: PlannedPage): Iterable<HashRow> {
  return new Map([...known, ...shards.flat()].map((file) => [file.key, hashRow(file, '')])).values();
}
