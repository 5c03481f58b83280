import { isJsonObject, type JsonObject } from '@baler/manifest';
import {
  describeValue,
  displayObject,
  excerpt,
  type ObjectStore,
  PackagingError,
  parseJsonInput,
  quote,
  readSmall,
} from '@baler/store';
import { checkHeaderLimits, MAX_METADATA_DEPTH } from './header-limits.ts';
import type { PackagingRequest, Target } from './request.ts';

/** Several times what a manifest can hold, to leave room for indentation, comments and UTF-16. */
export const MAX_METADATA_FILE_BYTES = 4 * 1024 ** 2;

export async function loadMetadata(
  request: Pick<PackagingRequest, 'metadata' | 'commitMessage'>,
  target: Pick<Target, 'metadataFile'>,
  store: ObjectStore,
  signal?: AbortSignal,
): Promise<JsonObject | undefined> {
  const ref = target.metadataFile;
  if (ref === undefined) return request.metadata;
  const version = ref.versionId === undefined ? '' : ` (version ${excerpt(ref.versionId)})`;
  const subject = `The metadata file ${quote(displayObject(ref))}${version}`;
  const file = await readSmall(store, ref, MAX_METADATA_FILE_BYTES, 'metadata file', signal);
  if (file === undefined) {
    throw new PackagingError(
      'InvalidMetadata',
      `${subject} does not exist. Upload it first, or correct "metadata_uri".`,
    );
  }
  const value = parseJsonInput(file.bytes, {
    subject,
    code: 'InvalidMetadata',
    maxDepth: MAX_METADATA_DEPTH,
  });
  if (!isJsonObject(value)) {
    throw new PackagingError(
      'InvalidMetadata',
      `${subject} must hold a JSON object, but it holds ${describeValue(value)}. Wrap it as {"name": …}.`,
    );
  }
  checkHeaderLimits(value, request.commitMessage);
  return value;
}
