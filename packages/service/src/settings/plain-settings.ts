import {
  fromPlainJson,
  isJsonArray,
  isJsonObject,
  type JsonValue,
  manifestJson,
  toPlainJson,
} from '@baler/manifest';
import { PackagingError } from '@baler/store';

/**
 * Settings are stored as plain data, which rounds long integers and cannot tell 1.0 from 1. In a default
 * `metadata` that would put another value into every package, so it is refused.
 */
export function toPlainSettings(settings: JsonValue): unknown {
  refuseInexactMetadata(settings, false);
  return toPlainJson(settings);
}

function refuseInexactMetadata(value: JsonValue, inMetadata: boolean): void {
  if (isJsonObject(value)) {
    for (const [key, member] of value) refuseInexactMetadata(member, inMetadata || key === 'metadata');
  } else if (isJsonArray(value)) {
    for (const item of value) refuseInexactMetadata(item, inMetadata);
  } else if (inMetadata && (typeof value === 'bigint' || typeof value === 'number')) {
    const stored = fromPlainJson(toPlainJson(value));
    if (stored === value) return;
    throw new PackagingError(
      'InvalidRequest',
      `As default metadata, the number ${manifestJson(value)} would become ${manifestJson(stored)}. ` +
        'Write it as text, or put the metadata in a file in S3 and name that in "metadata_uri".',
    );
  }
}
