import { PAYLOAD_FOLDER } from '@baler/ro-crate';
import { AbridgedList, PackagingError, quote } from '@baler/store';
import type { Bag, Claim } from '../bags/bag.ts';
import { claimedBytes, isUnlisted, readBag } from '../bags/claims.ts';
import { throwAsBagError } from '../bags/open-bag.ts';
import { writeZip, type ZipMember } from '../zip/write-zip.ts';
import { type Placement, placedName, refuseUnzippable } from './archives.ts';
import type { ExportEntry } from './exportable.ts';
import { metadataFile } from './extras.ts';
import type { ExportedFile, ExportSource } from './source.ts';

interface ClaimedEntry extends ExportEntry {
  readonly claims: readonly Claim[];
}

/** Zips what is a bag already, as it is, and holds it to its own manifests. */
export async function packagedBag(source: ExportSource): Promise<AsyncIterable<Uint8Array>> {
  const { entries, root, chosenBy, scratch, readOne } = source.from;
  const placement = { from: root, to: `${source.from.stem}/` };
  if (chosenBy !== '') {
    throw new PackagingError(
      'ExportRefused',
      'It is a bag already, and a part of it would break its manifests. Leave out the globs, ' +
        'or use the format "zip".',
    );
  }
  if (source.extras.info?.length)
    throw new PackagingError(
      'ExportRefused',
      'It is a bag already, with a bag-info.txt of its own. Leave out --info.',
    );
  await refuseUnzippable(source, placement);
  const bag = await readBag<ExportEntry>(
    {
      files: entries,
      pathOf: ({ logicalKey }) => logicalKey.slice(root.length),
      bytesOf: readOne,
    },
    scratch,
  ).catch(throwAsBagError);
  await refuseIncomplete(bag).catch(throwAsBagError);
  return writeZip(members(source, bag, placement), source.spool());
}

async function refuseIncomplete(bag: Bag<ExportEntry>): Promise<void> {
  const [missing, unlisted] = [new AbridgedList(), new AbridgedList()];
  for await (const listed of bag.paths) {
    if (!listed.file) missing.add(quote(listed.path));
    else if (isUnlisted(bag, listed)) unlisted.add(quote(listed.path));
  }
  if (missing.count > 0) throw invalid(`it lacks files that it lists: ${missing}`);
  if (unlisted.count > 0) throw invalid(`a manifest leaves out ${unlisted}`);
}

async function* members(
  source: ExportSource,
  bag: Bag<ExportEntry>,
  placement: Placement,
): AsyncGenerator<ZipMember> {
  async function* entries(): AsyncGenerator<ClaimedEntry> {
    for await (const { file, claims } of bag.paths) if (file) yield { ...file, claims };
  }
  yield { name: placement.to + PAYLOAD_FOLDER, size: 0, bytes: [] };
  for await (const file of source.files(entries()))
    yield { name: placedName(placement, file.entry), size: file.entry.size, bytes: checked(file) };
  yield* metadataFile(source, placement.to);
}

async function* checked({ entry, bytes }: ExportedFile<ClaimedEntry>): AsyncGenerator<Uint8Array> {
  const broken = yield* claimedBytes(bytes, entry.claims);
  if (broken) throw invalid(`${quote(broken.path)} differs from its digest in ${broken.manifest}`);
}

function invalid(fault: string): PackagingError {
  return new PackagingError(
    'InvalidBag',
    `It is a bag already, and ${fault}. Make the bag again, or use the format "zip".`,
  );
}
