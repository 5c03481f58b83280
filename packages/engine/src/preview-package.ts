import { assembleFiles } from './checksums/assemble-files.ts';
import { type HashRow, hashRow, inManifestOrder } from './checksums/hash-row.ts';
import { loadKnownHashes } from './checksums/known-hashes.ts';
import { readHead } from './commit/head-record.ts';
import { readPointer } from './commit/pointers.ts';
import { crateStep } from './crates/crate-step.ts';
import type { Engine } from './engine.ts';
import { asFinal, contextOf, failedResult } from './failure.ts';
import { collisionWarnings, entriesOf } from './finish.ts';
import { createJob, type Job, packageOf } from './job.ts';
import { censusWarnings, EMPTY_CENSUS } from './listing/key-screen.ts';
import { lookalikeWarnings } from './listing/lookalike-keys.ts';
import { type PlannedPage, plan } from './plan.ts';
import type { Scratch } from './ports/scratch.ts';
import { prepare } from './prepare.ts';
import type { PackagingRequest, Target } from './request/request.ts';
import { resolveTarget } from './request/resolve-target.ts';
import { folderUri } from './request/source-uri.ts';
import type { FailedResult, PreviewResult } from './result.ts';
import { ExternalSort } from './scratch/external-sort.ts';

/** Makes every check of a real job that needs no hash. Reads no data file, and writes nothing. */
export async function previewPackage(
  request: PackagingRequest,
  engine: Engine,
  signal?: AbortSignal,
): Promise<PreviewResult | FailedResult> {
  let target: Target | undefined;
  const scratch = engine.openScratch();
  try {
    target = await resolveTarget(request, engine.store);
    return await preview(createJob(engine, { id: 'preview', request, target, signal }), scratch);
  } catch (error) {
    signal?.throwIfAborted();
    const failure = asFinal(error);
    if (!failure) throw error;
    return failedResult(failure, contextOf(request, target));
  } finally {
    await scratch.dispose();
  }
}

async function preview(job: Job, scratch: Scratch): Promise<PreviewResult> {
  const { request, target, tuning } = job;
  const pkg = packageOf(job);
  const base = { head: await readHead(pkg), latest: (await readPointer(pkg, 'latest'))?.topHash };
  const { header, workflow } = await prepare(job, base);
  const knownHashes = await loadKnownHashes(job, base.latest, scratch);

  const rows = new ExternalSort(inManifestOrder, scratch, tuning.sortRunRows);
  let state = { census: EMPTY_CENSUS, bytesToRead: 0 };
  for await (const page of plan(job, { knownHashes, maxEntries: workflow.maxEntries })) {
    await rows.add(filesOf(page));
    state = page.state;
  }
  const files = { [Symbol.asyncIterator]: () => assembleFiles(request.checksum, rows) };
  const listed = {
    header,
    workflow,
    files,
    entries: { [Symbol.asyncIterator]: () => entriesOf(job, files) },
  };
  const { entries, added, warnings } = await crateStep(job, { ...listed, scratch, isDryRun: true });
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
      ...(await lookalikeWarnings(entries, scratch, tuning.sortRunRows)),
      ...collisionWarnings(job, base),
      ...warnings,
    ],
  };
}

/** One row for each file, with no hash. */
function filesOf({ known, shards }: PlannedPage): Iterable<HashRow> {
  return new Map([...known, ...shards.flat()].map((file) => [file.key, hashRow(file, '')])).values();
}
