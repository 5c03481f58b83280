import type { JsonValue } from '@baler/manifest';
import type { Engine } from '@baler/store';
import { openPackage } from './open-package.ts';
import type { CheckWarning, EntrySummary } from './reports.ts';
import { nameWarnings, type PackageArgument } from './resolve.ts';
import type { Globs } from './selection.ts';

/** How metadata leaves the engine: as plain data, or as text that keeps every digit. */
export type JsonConverter = (value: JsonValue) => unknown;

/** For a result that is a stream, and so has no place for warnings. */
export interface WarningListener {
  readonly onWarning?: ((warning: CheckWarning) => void) | undefined;
}

/** A package's entries as `ls` gives them. */
export async function* entrySummaries(
  engine: Engine,
  pkg: PackageArgument,
  convert: JsonConverter,
  options: Globs & WarningListener = {},
): AsyncGenerator<EntrySummary> {
  const opened = await openPackage(engine, pkg, options);
  try {
    for (const warning of nameWarnings(opened)) options.onWarning?.(warning);
    for await (const { logicalKey, physicalKey, size, hash, meta } of opened.entries) {
      engine.signal?.throwIfAborted();
      yield { logical_key: logicalKey, physical_key: physicalKey, size, hash, meta: convert(meta) };
    }
  } finally {
    await opened.close();
  }
}
