import type { JsonValue } from '@baler/manifest';
import type { Engine } from '@baler/store';
import { openPackage } from './open-package.ts';
import type { EntrySummary } from './reports.ts';
import type { PackageArgument } from './resolve.ts';

/** How metadata leaves the engine: as plain data, or as text that keeps every digit. */
export type JsonConverter = (value: JsonValue) => unknown;

/** A package's entries as `ls` gives them. */
export async function* entrySummaries(
  engine: Engine,
  pkg: PackageArgument,
  convert: JsonConverter,
): AsyncGenerator<EntrySummary> {
  const opened = await openPackage(engine, pkg);
  try {
    for await (const { logicalKey, physicalKey, size, hash, meta } of opened.entries) {
      engine.signal?.throwIfAborted();
      yield { logical_key: logicalKey, physical_key: physicalKey, size, hash, meta: convert(meta) };
    }
  } finally {
    await opened.close();
  }
}
