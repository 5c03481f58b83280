import { BrokenFile, type CheckProgress, type FileProblem, type Finding, Findings } from '@baler/registry';
import { bagLines, CrateError, PAYLOAD_FOLDER, parseBagTags } from '@baler/ro-crate';
import { collect, drain, type Engine, forEachConcurrently } from '@baler/store';
import type { Member } from '../archives/members.ts';
import type { BagPath, BagWarning } from './bag.ts';
import { claimedBytes, isUnlisted } from './claims.ts';
import type { OpenBag } from './open-bag.ts';

const READ_CONCURRENCY = 8;
const INFO_FILE = 'bag-info.txt';
const MAX_INFO_BYTES = 1024 * 1024;
const NOT_FETCHED = 'Baler does not follow fetch.txt. Download what it lists first.';
const BAG_PROBLEMS = ['missing', 'changed', 'archived', 'unreadable', 'extra'] as const;

type BagProblem = FileProblem | 'extra';

/** Its lists hold paths from the top of the bag, and can be read for as long as the bag is open. */
export interface BagReport {
  readonly ok: boolean;
  readonly version: string;
  /** Of the payload that is there. */
  readonly entries: number;
  readonly bytes: number;
  readonly missing: AsyncIterable<string>;
  readonly changed: AsyncIterable<string>;
  readonly extra: AsyncIterable<string>;
  readonly problems: AsyncIterable<Finding<BagProblem>>;
  readonly warnings: readonly BagWarning[];
}

export interface BagCheckOptions {
  readonly onProgress?: ((progress: CheckProgress) => void) | undefined;
  /** Is given every file of the bag as it is checked, and must read all of it. */
  readonly copy?: ((file: Member, bytes: AsyncIterable<Uint8Array>) => Promise<void>) | undefined;
}

interface Survey {
  readonly all: { files: number; bytes: number };
  readonly payload: { entries: number; bytes: number };
  info?: Member;
  hasFetchList?: boolean;
}

/** Checks that the bag is complete and every digest right, as RFC 8493 defines both. Nothing is fetched. */
export async function verifyBag(
  engine: Engine,
  bag: OpenBag,
  { onProgress, copy }: BagCheckOptions = {},
): Promise<BagReport> {
  const survey = await surveyOf(bag);
  const findings = new Findings<BagProblem>(bag.scratch);
  const progress = {
    files_total: survey.all.files,
    files_done: 0,
    bytes_total: survey.all.bytes,
    bytes_done: 0,
  };
  async function* watched(file: Member, signal: AbortSignal): AsyncGenerator<Uint8Array> {
    for await (const block of bag.bytesOf(file)) {
      signal.throwIfAborted();
      progress.bytes_done += block.length;
      onProgress?.({ ...progress });
      yield block;
    }
    progress.files_done += 1;
  }
  const check = async (listed: BagPath<Member>, signal: AbortSignal): Promise<void> => {
    const { path, file } = listed;
    if (!file) return findings.add('missing', path, survey.hasFetchList ? NOT_FETCHED : undefined);
    if (isUnlisted(bag, listed)) await findings.add('extra', path, 'A manifest leaves it out.');
    try {
      const bytes = judged(listed, watched(file, signal));
      await (copy ? copy(file, bytes) : drain(bytes));
    } catch (error) {
      if (!(error instanceof BrokenFile)) throw error;
      await findings.add(error.problem, path, error.reason);
    }
  };
  await forEachConcurrently(bag.paths, READ_CONCURRENCY, check, engine.signal);
  const wrongOxum = findings.count(...BAG_PROBLEMS) === 0 && (await oxumProblem(bag, survey));
  if (wrongOxum) await findings.add('changed', INFO_FILE, wrongOxum);
  return {
    ok: findings.count(...BAG_PROBLEMS) === 0,
    version: bag.version,
    ...survey.payload,
    missing: findings.keys('missing'),
    changed: findings.keys('changed'),
    extra: findings.keys('extra'),
    problems: findings.of(...BAG_PROBLEMS),
    warnings: bag.warnings,
  };
}

async function surveyOf(bag: OpenBag): Promise<Survey> {
  const survey: Survey = { all: { files: 0, bytes: 0 }, payload: { entries: 0, bytes: 0 } };
  for await (const { file } of bag.paths) {
    if (!file) continue;
    survey.all.files += 1;
    survey.all.bytes += file.size;
    if (file.logicalKey === INFO_FILE) survey.info = file;
    if (file.logicalKey === 'fetch.txt') survey.hasFetchList = true;
    if (!file.logicalKey.startsWith(PAYLOAD_FOLDER)) continue;
    survey.payload.entries += 1;
    survey.payload.bytes += file.size;
  }
  return survey;
}

async function* judged(
  { path, claims }: BagPath<Member>,
  bytes: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  const broken = yield* claimedBytes(bytes, claims);
  if (broken) throw new BrokenFile('changed', path, `It differs from its digest in ${broken.manifest}.`);
}

/** Without a tag manifest, only this count notices a file that was dropped together with its line. */
async function oxumProblem(bag: OpenBag, { info, payload }: Survey): Promise<string | undefined> {
  if (!info) return undefined;
  if (info.size > MAX_INFO_BYTES)
    throw new CrateError('limit', `${INFO_FILE} is over ${MAX_INFO_BYTES} bytes. Shorten it.`);
  const tags = parseBagTags((await collect(bagLines(bag.bytesOf(info), bag.encoding))).join('\n'));
  const stated = tags.find(([label]) => label.toLowerCase() === 'payload-oxum')?.[1];
  const found = `${payload.bytes}.${payload.entries}`;
  if (stated === undefined || stated === found) return undefined;
  return `Its Payload-Oxum is ${stated}, and the payload's is ${found}.`;
}
