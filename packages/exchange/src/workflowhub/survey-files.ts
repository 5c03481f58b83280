import { type ManifestEntry, markedEncoding } from '@baler/manifest';
import { type OpenPackage, readEntry } from '@baler/registry';
import { type Crate, metadataFileKind, Payload } from '@baler/ro-crate';
import { AbridgedList, type Engine, quote, readUpTo } from '@baler/store';
import { isZipName } from '../zip/write-zip.ts';
import { detectLicense, LICENSE_FILE, MAX_LICENSE_BYTES } from './detect-license.ts';
import { refused } from './hub.ts';

/** An entry, with its path from the crate's folder. */
export type File = ManifestEntry & { readonly path: string };

/** Without the crate's own metadata, which is written afresh. */
export async function* filesUnder(
  pkg: OpenPackage,
  root: string,
  takes: (path: string) => boolean,
): AsyncGenerator<File> {
  for await (const entry of pkg.entries) {
    const path = entry.logicalKey.slice(root.length);
    const isMetadata = !path.includes('/') && ['attached', 'legacy'].includes(metadataFileKind(path) ?? '');
    if (entry.logicalKey.startsWith(root) && !isMetadata && takes(path)) yield { ...entry, path };
  }
}

export interface Survey {
  readonly sent: Payload;
  readonly withheld: Payload;
  entries: number;
  bytes: number;
  hasReadme: boolean;
  license?: string | undefined;
}

export async function survey(
  engine: Engine,
  crate: Crate,
  files: (isSent: boolean) => AsyncIterable<File>,
): Promise<Survey> {
  const seen: Survey = {
    sent: new Payload(crate),
    withheld: new Payload(crate),
    entries: 0,
    bytes: 0,
    hasReadme: false,
  };
  const unzippable = new AbridgedList();
  for await (const { path } of files(false)) seen.withheld.see(path);
  for await (const file of files(true)) {
    seen.sent.see(file.path);
    seen.entries += 1;
    seen.bytes += file.size;
    seen.hasReadme ||= file.path === 'README.md';
    if (LICENSE_FILE.test(file.path)) seen.license ??= detectLicense(await openingOf(engine, file));
    if (!isZipName(file.path)) unzippable.add(quote(file.path));
  }
  if (unzippable.count === 0) return seen;
  throw refused(`A zip cannot safely hold these names: ${unzippable}. Rename or exclude them.`);
}

async function openingOf(engine: Engine, file: File): Promise<string> {
  const bytes = (await readUpTo(readEntry(engine, file), MAX_LICENSE_BYTES)).subarray(0, MAX_LICENSE_BYTES);
  // Not strict, since the limit can cut a character, and the signs of a licence are all ASCII.
  return new TextDecoder(markedEncoding(bytes) ?? 'utf-8').decode(bytes);
}
