import { createHash } from 'node:crypto';
import { joinByKey, MAX_ENTRIES } from '@baler/registry';
import {
  BAG_DECLARATION,
  BAG_FILE,
  bagLines,
  CrateError,
  PAYLOAD_FOLDER,
  parseBagManifestLine,
} from '@baler/ro-crate';
import { AbridgedList, ExternalSort, quote, type Scratch } from '@baler/store';
import { type Bag, type BagFiles, type BagPath, type BagWarning, byPath, type Claim } from './bag.ts';
import { findTagFiles, readDeclaration } from './tag-files.ts';
import { inFilesSpelling, NOT_ASCII } from './unicode-forms.ts';

/** More than there can be manifests. */
const MAX_CLAIMS_ON_A_PATH = 64;
const COMMENT = /^\s*#/;

/** Reads every manifest and tag manifest into sorted scratch space, so that a bag of any size fits. */
export async function readBag<File>(source: BagFiles<File>, scratch: Scratch): Promise<Bag<File>> {
  const { declaration, manifests, unchecked } = await findTagFiles(source);
  const { version, encoding, isStrict } = await readDeclaration(source, declaration);
  const payloadManifests = manifests.flatMap(({ name, lists }) => (lists === 'payload' ? [name] : []));
  const passedOver =
    `These manifests were not checked: ${unchecked}. A manifest's name must be in lower case, and name ` +
    'an algorithm that Baler has, such as md5, sha256 or sha3_256.';
  if (payloadManifests.length === 0) {
    const remedy = unchecked.count > 0 ? passedOver : 'Add one, such as manifest-sha512.txt.';
    throw new CrateError('unreadable', `The bag has no manifest to check it by. ${remedy}`);
  }
  const listed = new ExternalSort<Claim>(byPath, scratch);
  let hasAccents = false;
  for (const { name: manifest, algorithm, file } of manifests) {
    let lines = 0;
    for await (const line of bagLines(source.bytesOf(file), encoding)) {
      lines += 1;
      if (lines > MAX_ENTRIES)
        throw new CrateError('limit', `${manifest} lists over ${MAX_ENTRIES} files. Split the bag.`);
      if (COMMENT.test(line)) continue;
      const claim = { ...parseBagManifestLine(line, algorithm, version), manifest, algorithm };
      hasAccents ||= NOT_ASCII.test(claim.path);
      await listed.add([claim]);
    }
  }
  const respelled = new AbridgedList();
  const claims = hasAccents ? await inFilesSpelling(joined(source, listed), scratch, respelled) : listed;
  const warnings: BagWarning[] = [];
  if (unchecked.count > 0) warnings.push({ code: 'UncheckedManifest', message: passedOver });
  if (!isStrict) {
    const message = `${BAG_FILE} has a byte order mark, or other spacing, case or lines than strict readers take. Write it as ${quote(BAG_DECLARATION)}.`;
    warnings.push({ code: 'IrregularBag', message });
  }
  if (respelled.count > 0) {
    const message = `The manifests spell these names in another Unicode form, as happens on a Mac: ${respelled}. Other readers may not find them, unless you make the bag again.`;
    warnings.push({ code: 'IrregularBag', message });
  }
  const paths = { [Symbol.asyncIterator]: () => joined(source, claims) };
  return { version, encoding, payloadManifests, paths, warnings };
}

/** Whether it is payload that the manifests leave out. Before version 1.0, being in one of them was enough. */
export function isUnlisted<File>(bag: Bag<File>, { path, claims }: BagPath<File>): boolean {
  if (!path.startsWith(PAYLOAD_FOLDER)) return false;
  const omits = (name: string): boolean => !claims.some(({ manifest }) => manifest === name);
  return bag.version === '1.0' ? bag.payloadManifests.some(omits) : bag.payloadManifests.every(omits);
}

/** Passes a whole file on, and then gives the first claim that it does not bear out. */
export async function* claimedBytes(
  bytes: AsyncIterable<Uint8Array>,
  claims: readonly Claim[],
): AsyncGenerator<Uint8Array, Claim | undefined> {
  const checks = claims.map((claim) => ({ claim, hash: createHash(claim.algorithm) }));
  for await (const block of bytes) {
    for (const { hash } of checks) hash.update(block);
    yield block;
  }
  return checks.find(({ claim, hash }) => hash.digest('hex') !== claim.digest)?.claim;
}

async function* joined<File>(
  source: BagFiles<File>,
  sorted: AsyncIterable<Claim>,
): AsyncGenerator<BagPath<File>> {
  async function* keyed(): AsyncGenerator<{ logicalKey: string; file: File }> {
    for await (const file of source.files) yield { logicalKey: source.pathOf(file), file };
  }
  for await (const [held, listed] of joinByKey(keyed(), grouped(sorted))) {
    if (held) yield { path: held.logicalKey, file: held.file, claims: listed?.claims ?? [] };
    else yield { path: listed.logicalKey, file: undefined, claims: listed.claims };
  }
}

async function* grouped(
  sorted: AsyncIterable<Claim>,
): AsyncGenerator<{ logicalKey: string; claims: Claim[] }> {
  let group: { logicalKey: string; claims: Claim[] } | undefined;
  for await (const claim of sorted) {
    if (group && group.logicalKey !== claim.path) yield group;
    if (group?.logicalKey !== claim.path) group = { logicalKey: claim.path, claims: [] };
    if (group.claims.push(claim) > MAX_CLAIMS_ON_A_PATH) {
      throw new CrateError(
        'unreadable',
        `${claim.manifest} lists one path many times. Make the manifest again.`,
      );
    }
  }
  if (group) yield group;
}
