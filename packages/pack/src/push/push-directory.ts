import { peekBase } from '@baler/registry';
import { type DataEngine, displayFolder, PackagingError, quote, REGISTRY_PREFIX } from '@baler/store';
import { createPacking, type Packing, packageOf, resultOfFailure } from '../packing/packing.ts';
import type { JobResult, PreviewResult } from '../packing/result.ts';
import type { TunedEngine } from '../packing/tuning.ts';
import type { PackagingRequest } from '../request/request.ts';
import { resolveTarget } from '../request/resolve-target.ts';
import { folderUri } from '../request/source-uri.ts';
import { type PackingOptions, packageFolder } from '../rounds/package-folder.ts';
import { prepare } from '../rounds/prepare.ts';
import { syncDirectory } from './sync-directory.ts';

export interface PushOptions extends PackingOptions {
  readonly isDryRun?: boolean | undefined;
  onBytesWritten(bytes: number): void;
}

/** Uploads a directory to the request's folder, and packages exactly its files, whatever else that folder holds. */
export async function pushDirectory(
  directory: string,
  request: PackagingRequest,
  engine: TunedEngine & DataEngine,
  options: PushOptions,
): Promise<JobResult | PreviewResult> {
  const { jobId, rankMs, signal, isDryRun = false } = options;
  const scratch = engine.openScratch();
  try {
    // A crate that names the package is not in S3 yet.
    const target = await resolveTarget({ ...request, contents: undefined }, engine.store);
    const { folder, registry, name } = target;
    if (folder.prefix.startsWith(REGISTRY_PREFIX))
      throw new PackagingError(
        'InvalidRequest',
        `${quote(displayFolder(folder))} is in the bucket's registry. Name a folder for data.`,
      );
    const packing = {
      ...createPacking(engine, { jobId, rankMs, request, target, signal }),
      data: engine.data,
    };
    const uploaded = await syncDirectory(packing, directory, {
      ...options,
      scratch,
      isDryRun,
      checks: checkEarly(packing),
    });
    if (!isDryRun) return await packageFolder(request, engine, { ...options, uploaded });
    const totals = {
      entries: uploaded.count,
      bytes: uploaded.bytes,
      bytes_to_read: 0,
      bytes_read: 0,
    } as const;
    return {
      status: 'dry-run',
      source_prefix: folderUri(folder),
      registry,
      name,
      ...totals,
      warnings: request.warnings,
    };
  } catch (error) {
    return resultOfFailure(error, { request });
  } finally {
    await scratch.dispose();
  }
}

/** A workflow's refusal should not wait for hours of uploading. It has to, if it rests on a file that is yet to come. */
async function checkEarly(packing: Packing): Promise<void> {
  const { request } = packing;
  const needsFiles = [request, request.supplied].some(
    (fields) => fields?.metadataUri !== undefined || fields?.fileMetadata,
  );
  if (!needsFiles && request.contents !== 'listed')
    await prepare(packing, await peekBase(packageOf(packing)), undefined);
}
