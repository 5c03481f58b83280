import { createHash, type Hash } from 'node:crypto';
import {
  BAG_DECLARATION,
  BAG_FILE,
  formatBagManifestLine,
  formatBagTags,
  PAYLOAD_FOLDER,
} from '@baler/ro-crate';
import { writeZip, type ZipMember } from '../zip/write-zip.ts';
import { refuseUnzippable } from './archives.ts';
import { metadataFile, textFile } from './extras.ts';
import type { ExportSource } from './source.ts';

const ALGORITHM = 'sha512';

/** A zipped bag whose payload is the exported files. */
export async function newBag(source: ExportSource): Promise<AsyncIterable<Uint8Array>> {
  await refuseUnzippable(source, { from: '', to: `${source.from.stem}/${PAYLOAD_FOLDER}` });
  return writeZip(members(source), source.spool());
}

async function* members(source: ExportSource): AsyncGenerator<ZipMember> {
  let tagManifest = '';
  function* tagFile(member: ZipMember): Generator<ZipMember> {
    const hash = createHash(ALGORITHM);
    yield inBag(source, member, hash);
    tagManifest += formatBagManifestLine({ digest: hash.digest('hex'), path: member.name });
  }
  yield* tagFile(textFile(BAG_FILE, BAG_DECLARATION));
  yield* tagFile(textFile('bag-info.txt', bagInfo(source)));
  for (const file of metadataFile(source, '')) yield* tagFile(file);
  // A bag with no payload needs the folder all the same.
  yield inBag(source, textFile(PAYLOAD_FOLDER, ''));

  const lines = source.spool<readonly [offset: number, line: string]>();
  let manifestBytes = 0;
  for await (const { entry, bytes } of source.files(source.from.entries)) {
    const hash = createHash(ALGORITHM);
    const path = PAYLOAD_FOLDER + entry.logicalKey;
    yield inBag(source, { name: path, size: entry.size, bytes }, hash);
    const line = formatBagManifestLine({ digest: hash.digest('hex'), path });
    await lines.add([[manifestBytes, line]]);
    manifestBytes += Buffer.byteLength(line);
  }
  async function* manifest(): AsyncGenerator<Uint8Array> {
    for await (const [, line] of lines) yield Buffer.from(line);
  }
  yield* tagFile({ name: `manifest-${ALGORITHM}.txt`, size: manifestBytes, bytes: manifest() });
  yield inBag(source, textFile(`tagmanifest-${ALGORITHM}.txt`, tagManifest));
}

/** No date and no software version, either of which would make two exports of one revision differ. */
function bagInfo({ from, extras }: ExportSource): string {
  const { chosenBy } = from;
  // A path on this machine would mean nothing to whoever gets the bag.
  const identifier: [string, string][] = from.pkg ? [['External-Identifier', from.uri]] : [];
  // A URI can hold a path but no globs, and the bag must not pass for the whole revision.
  const part: [string, string][] = chosenBy
    ? [['External-Description', `Only the files chosen by ${chosenBy}`]]
    : [];
  return formatBagTags([
    ...identifier,
    ...part,
    ...(extras.info ?? []),
    ['Payload-Oxum', `${from.bytes}.${from.entryCount}`],
  ]);
}

function inBag({ from: { stem } }: ExportSource, { name, size, bytes }: ZipMember, hash?: Hash): ZipMember {
  async function* hashed(): AsyncGenerator<Uint8Array> {
    for await (const block of bytes) {
      hash?.update(block);
      yield block;
    }
  }
  return { name: `${stem}/${name}`, size, bytes: hashed() };
}
