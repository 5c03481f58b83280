import { createHash } from 'node:crypto';
import { compareLogicalKeys } from '@baler/manifest';
import { joinByKey, MAX_ENTRIES } from '@baler/registry';
import {
  BAG_FILE,
  type BagAlgorithm,
  bagLines,
  bagManifestKind,
  CrateError,
  PAYLOAD_FOLDER,
  parseBagDeclaration,
  parseBagManifestLine,
} from '@baler/ro-crate';
import { collect, ExternalSort, readUpTo, type Scratch } from '@baler/store';

const MAX_DECLARATION_BYTES = 4096;
/** More than there can be manifests. */
const MAX_CLAIMS_ON_A_PATH = 32;

/** One line of a manifest. */
export interface Claim {
  readonly path: string;
  readonly manifest: string;
  readonly algorithm: BagAlgorithm;
  readonly digest: string;
}

/** A path that the bag holds, or that a manifest lists, or both. */
export interface BagPath<File> {
  readonly path: string;
  readonly file: File | undefined;
  readonly claims: readonly Claim[];
}

/** A bag, wherever it is kept. */
export interface BagFiles<File> {
  /** In manifest order. Can be iterated more than once. */
  readonly files: AsyncIterable<File>;
  /** From the top of the bag. */
  pathOf(file: File): string;
  bytesOf(file: File): AsyncIterable<Uint8Array>;
}

export interface Bag<File> {
  readonly version: string;
  readonly encoding: string;
  readonly payloadManifests: readonly string[];
  /** In manifest order. Can be iterated more than once. */
  readonly paths: AsyncIterable<BagPath<File>>;
}

/** Reads every manifest and tag manifest into sorted scratch space, so that a bag of any size fits. */
export async function readBag<File>(source: BagFiles<File>, scratch: Scratch): Promise<Bag<File>> {
  const tagFiles = new Map<string, File>();
  for await (const file of source.files) {
    const path = source.pathOf(file);
    if (path === BAG_FILE || bagManifestKind(path)) tagFiles.set(path, file);
  }
  const declared = tagFiles.get(BAG_FILE);
  if (declared === undefined)
    throw new CrateError('unreadable', `There is no ${BAG_FILE}. Name the top of a bag.`);
  const declaration = await readUpTo(source.bytesOf(declared), MAX_DECLARATION_BYTES);
  if (declaration.length > MAX_DECLARATION_BYTES)
    throw new CrateError(
      'limit',
      `${BAG_FILE} is over ${MAX_DECLARATION_BYTES} bytes. Keep only its two lines.`,
    );
  const { version, encoding } = parseBagDeclaration((await collect(bagLines([declaration]))).join('\n'));
  const claims = new ExternalSort<Claim>((a, b) => compareLogicalKeys(a.path, b.path), scratch);
  const payloadManifests: string[] = [];
  for (const [manifest, file] of tagFiles) {
    const kind = bagManifestKind(manifest);
    if (!kind) continue;
    if (kind.lists === 'payload') payloadManifests.push(manifest);
    const { algorithm } = kind;
    let lines = 0;
    for await (const line of bagLines(source.bytesOf(file), encoding)) {
      lines += 1;
      if (lines > MAX_ENTRIES)
        throw new CrateError('limit', `${manifest} lists over ${MAX_ENTRIES} files. Split the bag.`);
      await claims.add([{ ...parseBagManifestLine(line, algorithm, version), manifest, algorithm }]);
    }
  }
  return {
    version,
    encoding,
    payloadManifests,
    paths: { [Symbol.asyncIterator]: () => joined(source, claims) },
  };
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
