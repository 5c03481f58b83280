import {
  buildHeader,
  FormatError,
  isJsonObject,
  type JsonObject,
  type JsonValue,
  MAX_LINE_BYTES,
  manifestJson,
} from '@baler/manifest';
import { PackagingError } from '@baler/store';

/** Levels of objects and lists, counting the metadata object itself. */
export const MAX_METADATA_DEPTH = 100;

/** Refuses metadata and a message that no manifest could hold, whatever its workflow stamp. */
export function checkHeaderLimits(metadata: JsonObject | undefined, message: string | undefined): void {
  if (metadata !== undefined && isDeeperThan(metadata, MAX_METADATA_DEPTH)) {
    throw new PackagingError(
      'LimitExceeded',
      `The metadata nests more than ${MAX_METADATA_DEPTH} levels deep. Flatten it.`,
    );
  }
  const bytes = headerBytes(metadata, message);
  if (bytes > MAX_LINE_BYTES) {
    throw new PackagingError(
      'LimitExceeded',
      `The metadata and message take ${bytes} bytes in the manifest, and Quilt reads at most ` +
        `${MAX_LINE_BYTES}. Move the bulk into a file in the folder.`,
    );
  }
}

function headerBytes(metadata: JsonObject | undefined, message: string | undefined): number {
  try {
    return Buffer.byteLength(manifestJson(buildHeader({ metadata, message })));
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new PackagingError('InvalidMetadata', `The metadata cannot be stored. ${error.message}`);
  }
}

function isDeeperThan(value: JsonValue, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  const children = isJsonObject(value) ? [...value.values()] : value;
  return levels === 0 || children.some((child) => isDeeperThan(child, levels - 1));
}
