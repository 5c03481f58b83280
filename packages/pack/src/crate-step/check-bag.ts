import { createHash } from 'node:crypto';
import { type Bag, type Claim, claimedBytes, isUnlisted, readBag } from '@baler/exchange';
import { chunkCount, combineChunks } from '@baler/manifest';
import { CRATES_PREFIX } from '@baler/registry';
import { BAG_FILE } from '@baler/ro-crate';
import {
  type AbridgedItems,
  AbridgedList,
  drain,
  forEachConcurrently,
  quote,
  type RecordFormat,
  readRecord,
  swapRecord,
} from '@baler/store';
import * as z from 'zod';
import type { PackagedFile } from '../hashes/hash-row.ts';
import { packagedBytes } from '../hashes/read-listed.ts';
import type { Packing } from '../packing/packing.ts';
import { type Complaints, NO_COMPLAINTS, naming, unreadable } from './complaints.ts';
import type { PinnedFolder } from './pinned-folder.ts';

/** A whole-file digest cannot be split among workers, so these keep the reading well inside one Lambda. */
const MAX_BAG_READ_BYTES = 8 * 1024 ** 3;
export const MAX_BAG_READ_FILES = 20_000;
const BAG_READ_CONCURRENCY = 16;

const VERDICT_FORMAT: RecordFormat<{ altered: AbridgedItems }> = {
  what: 'verdict on a bag',
  version: 1,
  maxBytes: 256 * 1024,
  schema: z.object({ altered: z.object({ named: z.array(z.string()), count: z.int().nonnegative() }) }),
  remedy: 'Delete it: the next job reads the bag again.',
};

/** All that can be told without reading the payload. */
interface Survey {
  readonly missing: AbridgedList;
  readonly unlisted: AbridgedList;
  readonly altered: AbridgedList;
  readonly toRead: { files: number; bytes: number };
  /** Covers the content of every file, the manifests too. */
  readonly fingerprint: string;
}

/** If the folder is a bag, checks that it is complete and, up to a size, that its digests are right. */
export async function checkBag(packing: Packing, folder: PinnedFolder): Promise<Complaints> {
  if (!folder.landmarks.has(BAG_FILE)) return NO_COMPLAINTS;
  try {
    const bag = await readBag<PackagedFile>(
      { files: folder.files, pathOf: ({ key }) => key, bytesOf: (file) => packagedBytes(packing, file) },
      folder.scratch,
    );
    return await checkPaths(packing, bag, folder.isDryRun);
  } catch (error) {
    return unreadable('The bag cannot be checked.', error);
  }
}

async function checkPaths(packing: Packing, bag: Bag<PackagedFile>, isDryRun: boolean): Promise<Complaints> {
  const survey = await surveyBag(packing, bag, isDryRun);
  const { missing, unlisted, toRead } = survey;
  const isTooLarge = toRead.bytes > MAX_BAG_READ_BYTES || toRead.files > MAX_BAG_READ_FILES;
  const reads = !isDryRun && !isTooLarge && toRead.files > 0;
  const altered = reads ? await readAltered(packing, bag, survey) : survey.altered;
  const unchecked =
    `The digests of ${toRead.files} files of the bag, ${toRead.bytes} bytes, were not checked: a job reads at most ` +
    `${MAX_BAG_READ_FILES} files and ${MAX_BAG_READ_BYTES} bytes for that. Check an installed copy with a BagIt tool.`;
  return {
    faults: [
      ...naming(missing, `The bag lists files that are not in the package: ${missing}. Add them.`),
      ...naming(
        unlisted,
        `The bag holds files that a manifest leaves out: ${unlisted}. Remove them, or make the bag again.`,
      ),
      ...naming(
        altered,
        `Files differ from the bag's digests: ${altered}. Upload them again, or make the bag again.`,
      ),
    ],
    doubts: [...(isTooLarge ? [unchecked] : []), ...bag.warnings.map(({ message }) => message)],
  };
}

async function surveyBag(packing: Packing, bag: Bag<PackagedFile>, isDryRun: boolean): Promise<Survey> {
  const [missing, unlisted, altered] = [new AbridgedList(), new AbridgedList(), new AbridgedList()];
  const toRead = { files: 0, bytes: 0 };
  const fingerprint = createHash('sha256');
  for await (const listed of bag.paths) {
    const { path, file, claims } = listed;
    if (!file) {
      missing.add(quote(path));
      continue;
    }
    fingerprint.update(JSON.stringify([path, file.size, file.hash, ...claims.flatMap(unusualClaim)]));
    if (isUnlisted(bag, listed)) unlisted.add(quote(path));
    if (needsReading(packing, file, claims)) {
      toRead.files += 1;
      toRead.bytes += file.size;
    } else if (!isDryRun && claims.some(({ digest }) => asPackageHash(file, digest) !== file.hash)) {
      altered.add(quote(path));
    }
  }
  return { missing, unlisted, altered, toRead, fingerprint: fingerprint.digest('hex') };
}

/** Stored verdicts exist that never checked such a claim, and they must not be found under the same fingerprint. */
function unusualClaim({ algorithm, isRespelled }: Claim): string[] {
  return isRespelled || !/^(?:md5|sha\d+)$/.test(algorithm) ? [algorithm] : [];
}

/** The package's own hash of a file of one chunk is the SHA-256 of its SHA-256, so it settles such a claim. */
function needsReading(packing: Packing, file: PackagedFile, claims: readonly Claim[]): boolean {
  const isSettled =
    (file.added?.hashType ?? packing.request.checksum) === 'sha2-256-chunked' && chunkCount(file.size) === 1;
  return claims.some(({ algorithm }) => algorithm !== 'sha256' || !isSettled);
}

function asPackageHash({ size }: PackagedFile, sha256Hex: string): string {
  return combineChunks('sha2-256-chunked', size, [Buffer.from(sha256Hex, 'hex').toString('base64')]);
}

/** The verdict is stored under the bag's fingerprint, so that a repeat reads no payload. */
async function readAltered(packing: Packing, bag: Bag<PackagedFile>, survey: Survey): Promise<AbridgedList> {
  const location = {
    bucket: packing.target.registry,
    key: `${CRATES_PREFIX}bags/${survey.fingerprint}.json`,
  };
  const earlier = await readRecord(packing.store, location, VERDICT_FORMAT);
  if (earlier) return new AbridgedList(earlier.value.altered);
  const paths: string[] = [];
  await forEachConcurrently(
    bag.paths,
    BAG_READ_CONCURRENCY,
    async ({ path, file, claims }, signal) => {
      if (!file || !needsReading(packing, file, claims)) return;
      if (await drain(claimedBytes(packagedBytes({ ...packing, signal }, file), claims))) paths.push(path);
    },
    packing.signal,
  );
  const altered = new AbridgedList(survey.altered);
  for (const path of paths.sort()) altered.add(quote(path));
  await swapRecord(packing.store, location, VERDICT_FORMAT, undefined, { altered });
  return altered;
}
