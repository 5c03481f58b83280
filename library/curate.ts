import { createBucketInspector, sharedAwsEngine, withDataStore } from '@baler/aws/s3';
import { citePackage } from '@baler/exchange';
import type { CitationReport, CiteChoices } from '@baler/exchange/citation-formats';
import { type CopyChoices, type CopyResult, copyNow, copyRequest } from '@baler/pack';
import type { RemovalReport, TagReport } from '@baler/registry';
import {
  addTag as addTagTo,
  listTags,
  removePackage,
  removeTag as removeTagOf,
  type TagOptions as TagChoices,
} from '@baler/registry';
import type { Diagnosis } from '@baler/service';
import { packageOf, type ReadOptions, reading } from './calling.ts';
import { orFailure, type PackOptions } from './make-packages.ts';

export interface CopyOptions extends ReadOptions, CopyChoices, Pick<PackOptions, 'onProgress'> {}

export interface TagOptions extends ReadOptions, TagChoices {}

export interface CiteOptions extends ReadOptions, CiteChoices {}

/** Copies one revision to the registry `to`. A copy that is refused is returned as status `failed`. */
export async function copy(uri: string, to: string, options: CopyOptions = {}): Promise<CopyResult> {
  const request = orFailure(() => copyRequest(packageOf(uri, options), to, options));
  if ('error' in request) return { ...request, bytes_copied: 0 };
  const { signal, onProgress } = options;
  return copyNow(request, withDataStore(sharedAwsEngine()), { signal, onProgress });
}

/** If `hold` could not be carried out, the tag is made all the same, so check `held`. */
export function addTag(uri: string, tag: string, options: TagOptions = {}): Promise<TagReport> {
  return reading(options, (engine) => addTagTo(withDataStore(engine), packageOf(uri, options), tag, options));
}

export function tags(uri: string, options: ReadOptions = {}): Promise<TagReport[]> {
  return reading(options, (engine) => listTags(engine, packageOf(uri, options)));
}

/** Any legal holds remain. */
export function removeTag(uri: string, tag: string, options: ReadOptions = {}): Promise<TagReport> {
  return reading(options, (engine) => removeTagOf(engine, packageOf(uri, options), tag));
}

/** Removes a package, or the revision that `uri` names, without asking. It deletes no data file. */
export function remove(
  uri: string,
  options: ReadOptions & { readonly purge?: boolean | undefined } = {},
): Promise<RemovalReport> {
  return reading(options, (engine) =>
    removePackage(withDataStore(engine), packageOf(uri, options), { purge: options.purge }),
  );
}

export function cite(uri: string, options: CiteOptions = {}): Promise<CitationReport> {
  return reading(options, (engine) => citePackage(engine, packageOf(uri, options), options));
}

/** Checks whether a bucket can hold packages and keep what they pin. It writes one small object, and deletes it. */
export function checkBucket(bucket: string, options: Pick<ReadOptions, 'signal'> = {}): Promise<Diagnosis> {
  return reading(options, async (engine) =>
    (await import('@baler/service')).examineRegistry({ engine, buckets: createBucketInspector({}) }, bucket),
  );
}
