import { peekBase } from '@baler/registry';
import { type DataEngine, displayFolder, PackagingError } from '@baler/store';
import { createPacking, type Packing, packageOf, resultOfFailure } from '../packing/packing.ts';
import type { JobResult, PreviewResult } from '../packing/result.ts';
import type { TunedEngine } from '../packing/tuning.ts';
import { refuseRegistryFolder } from '../request/data-folder.ts';
import type { PackagingRequest } from '../request/request.ts';
import { resolveTarget } from '../request/resolve-target.ts';
import { folderUri, resolveInFolder } from '../request/source-uri.ts';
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
    if (request.contents === 'listed')
      throw new PackagingError(
        'InvalidRequest',
        'A push packages exactly the files of its directory, so a crate cannot choose them. Upload them, and use "baler pack --crate-contents listed".',
      );
    const target = await resolveTarget(request, engine.store);
    const { folder, registry, name } = target;
    refuseRegistryFolder(folder, displayFolder(folder));
    const packing = {
      ...createPacking(engine, { jobId, rankMs, request, target, signal }),
      data: engine.data,
    };
    const neededKeys = neededKeysOf(packing);
    const uploaded = await syncDirectory(packing, directory, {
      ...options,
      scratch,
      isDryRun,
      neededKeys,
      // A workflow's refusal should not wait for hours of uploading. It has to, if it rests on a file that is yet to come.
      checks: neededKeys.length > 0 ? Promise.resolve() : checkEarly(packing),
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

/** The files of the folder that the request reads or waits for. What an earlier push left there must not stand in for them. */
function neededKeysOf({ request, target }: Packing): string[] {
  const { folder, metadataFile } = target;
  const { fileMetadata, supplied, waitFor } = request;
  const uris = {
    metadata_uri: supplied?.metadataUri,
    'file_metadata.uri': (fileMetadata ?? supplied?.fileMetadata)?.uri,
  };
  const named = Object.entries(uris).flatMap(([field, uri]) =>
    uri === undefined ? [] : resolveInFolder(field, uri, folder),
  );
  const objects = metadataFile ? [metadataFile, ...named] : named;
  const inFolder = objects.filter(
    ({ bucket, key, versionId }) => bucket === folder.bucket && key.startsWith(folder.prefix) && !versionId,
  );
  return [...inFolder.map(({ key }) => key.slice(folder.prefix.length)), ...(waitFor ? [waitFor] : [])];
}

async function checkEarly(packing: Packing): Promise<void> {
  await prepare(packing, await peekBase(packageOf(packing)), undefined);
}
