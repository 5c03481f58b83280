import { BAG_FILE, LEGACY_METADATA_FILE, METADATA_FILE, PAYLOAD_FOLDER } from '@baler/ro-crate';
import { AbridgedList, PackagingError, quote } from '@baler/store';
import { isZipName, writeZip, type ZipMember } from '../zip/write-zip.ts';
import type { ExportEntry } from './exportable.ts';
import { metadataFile } from './extras.ts';
import type { ExportSource } from './source.ts';

/** The files under the package's folder `from` go into the archive's folder `to`. Each is empty or ends in "/". */
export interface Placement {
  readonly from: string;
  readonly to: string;
}

export function plainZip(source: ExportSource): Promise<AsyncIterable<Uint8Array>> {
  return zipOf(source, { from: '', to: '' });
}

export async function crateZip(source: ExportSource): Promise<AsyncIterable<Uint8Array>> {
  return zipOf(source, { from: await crateRoot(source), to: '' });
}

export async function elnArchive(source: ExportSource): Promise<AsyncIterable<Uint8Array>> {
  return zipOf(source, { from: await crateRoot(source), to: `${source.from.stem}/` });
}

export function placedName({ from, to }: Placement, { logicalKey }: ExportEntry): string {
  return to + logicalKey.slice(from.length);
}

export async function refuseUnzippable(source: ExportSource, placement: Placement): Promise<void> {
  const keys = new AbridgedList();
  for await (const entry of entriesUnder(source, placement.from))
    if (!isZipName(placedName(placement, entry))) keys.add(quote(entry.logicalKey));
  if (keys.count === 0) return;
  throw new PackagingError(
    'ExportRefused',
    `These names would leave the target folder on Windows, hold a NUL or are too long for a zip: ${keys}. ` +
      'Rename or exclude them.',
  );
}

async function zipOf(source: ExportSource, placement: Placement): Promise<AsyncIterable<Uint8Array>> {
  await refuseUnzippable(source, placement);
  async function* members(): AsyncGenerator<ZipMember> {
    for await (const { entry, bytes } of source.files(entriesUnder(source, placement.from)))
      yield { name: placedName(placement, entry), size: entry.size, bytes };
    yield* metadataFile(source, placement.to);
  }
  return writeZip(members(), source.spool());
}

async function* entriesUnder({ from }: ExportSource, folder: string): AsyncGenerator<ExportEntry> {
  for await (const entry of from.entries) if (entry.logicalKey.startsWith(folder)) yield entry;
}

async function crateRoot(source: ExportSource): Promise<string> {
  const atTop = [METADATA_FILE, LEGACY_METADATA_FILE];
  const inBag = atTop.map((name) => PAYLOAD_FOLDER + name);
  const held = await source.landmarks();
  if (atTop.some((path) => held.has(path))) return source.from.root;
  if (held.has(BAG_FILE) && inBag.some((path) => held.has(path))) return source.from.root + PAYLOAD_FOLDER;
  const { chosenBy, uri } = source.from;
  const elsewhere = source.from.pkg ? ', name a folder that has one with path=' : '';
  const remedy = chosenBy ? 'Let the globs take that file' : `Add one with "baler crate init"${elsewhere}`;
  const among = chosenBy && ` among the files chosen by ${chosenBy}`;
  throw new PackagingError(
    'ExportRefused',
    `This format needs a crate, and ${uri} has no ${METADATA_FILE}${among}. ` +
      `${remedy}, or use the format "zip".`,
  );
}
