import type { ManifestEntry } from '@baler/manifest';
import { AbridgedList, type Engine, PackagingError, quote } from '@baler/store';
import type { WarningListener } from './entry-summaries.ts';
import { misrecordedWarnings } from './findings.ts';
import { type OpenPackage, withPackage } from './open-package.ts';
import { readEntry } from './read-entry.ts';
import { nameWarnings, type PackageArgument } from './resolve.ts';

export async function entryAt(pkg: OpenPackage, logicalKey: string): Promise<ManifestEntry> {
  const folder = logicalKey.replace(/\/?$/, '/');
  let problem = `has no file ${quote(logicalKey)}`;
  for await (const entry of pkg.entries) {
    if (entry.logicalKey === logicalKey) return entry;
    if (!entry.logicalKey.startsWith(folder)) continue;
    problem = `has a folder ${quote(logicalKey)}, and no such file`;
    break;
  }
  throw new PackagingError('NoSuchPath', `${pkg.name} ${problem}. Give a whole key, as "baler ls" lists it.`);
}

/** One file's pinned bytes. They count only once the stream has ended, since a wrong hash throws at its end. */
export async function* fileBytes(
  engine: Engine,
  pkg: PackageArgument,
  logicalKey: string,
  { onWarning }: WarningListener = {},
): AsyncGenerator<Uint8Array> {
  const entry = await withPackage(engine, pkg, (opened) => {
    for (const warning of nameWarnings(opened)) onWarning?.(warning);
    return entryAt(opened, logicalKey);
  });
  if ((yield* readEntry(engine, entry)) === 'intact') return;
  for (const warning of misrecordedWarnings(AbridgedList.of([quote(logicalKey)]))) onWarning?.(warning);
}
