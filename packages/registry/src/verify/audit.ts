import type { ManifestEntry } from '@baler/manifest';
import { asPermanent, type DataEngine, forManyRequests } from '@baler/store';
import { pMapIterable } from 'p-map';
import { readHead } from '../commit/head-record.ts';
import { Findings } from '../read/findings.ts';
import { type PackagePointers, registryPointers, timeOf } from '../read/history.ts';
import { openRevision } from '../read/open-package.ts';
import { BrokenFile, headPinned } from '../read/pinned-object.ts';
import { ignoreDenial, type PackageName, pointedHash } from '../read/pointer-search.ts';
import type { AuditReport, FileProblem } from '../read/reports.ts';
import { badPointer, noSuchTag, type Revision } from '../read/resolve.ts';
import { createGate, forEachFile } from './check-file.ts';
import { checkHolds } from './holds.ts';
import { FILE_PROBLEMS, wasRewritten } from './verify.ts';

const REVISION_CONCURRENCY = 8;
const MAX_KEYS_LISTED = 100;
const MAX_REMEMBERED_MANIFESTS = 5000;
const MAX_REMEMBERED_PINS = 200_000;

type Verdict = Omit<AuditReport, 'name' | 'top_hash' | 'time' | 'tag'>;

type Listed = FileProblem | 'rewritten' | 'unheld';

interface Target extends PackageName {
  readonly tag: number | 'latest';
  /** For `latest`: the second of the revision that it should equal. */
  readonly newest?: number | undefined;
}

export interface AuditOptions {
  /** Files that only need restoring are listed, and fail nothing. */
  readonly allowArchived?: boolean | undefined;
  /** Is told of each file checked. */
  readonly onFile?: (() => void) | undefined;
}

const UNCHECKED: Verdict = {
  ok: false,
  missing: [],
  changed: [],
  archived: [],
  unreadable: [],
  rewritten: [],
  unheld: [],
  problem_count: 0,
};

/** A quick check of every revision of every package, newest first within each. */
export async function* auditRegistry(
  engine: DataEngine,
  registry: string,
  options: AuditOptions = {},
): AsyncGenerator<AuditReport> {
  const stopped = new AbortController();
  const shared = forManyRequests(engine, stopped.signal);
  const auditor = new Auditor(shared, options);
  const running = new Set<Promise<unknown>>();
  const audit = (target: Target): Promise<AuditReport | undefined> => {
    const report = auditor.report(target).finally(() => running.delete(report));
    running.add(report);
    return report;
  };
  try {
    const targets = targetsOf(registryPointers(shared, registry));
    for await (const report of pMapIterable(targets, audit, { concurrency: REVISION_CONCURRENCY })) {
      if (report) yield report;
    }
  } finally {
    // Revisions in hand hold scratch space, which they free as they stop.
    stopped.abort();
    await Promise.allSettled(running);
  }
}

async function* targetsOf(packages: AsyncIterable<PackagePointers>): AsyncGenerator<Target> {
  for await (const { registry, name, seconds } of packages) {
    yield { registry, name, tag: 'latest', newest: seconds[0] };
    for (const tag of seconds) yield { registry, name, tag };
  }
}

/** Forgets the oldest answers first. A package's revisions come together, so those are the least likely to recur. */
class Memo<Value> {
  readonly #generationSize: number;
  #young = new Map<string, Value>();
  #old = new Map<string, Value>();

  constructor(limit: number) {
    this.#generationSize = limit / 2;
  }

  get(key: string, compute: () => Value): Value {
    const value = this.#young.get(key) ?? this.#old.get(key) ?? compute();
    if (this.#young.set(key, value).size >= this.#generationSize)
      [this.#old, this.#young] = [this.#young, new Map()];
    return value;
  }
}

class Auditor {
  readonly #engine: DataEngine;
  readonly #options: AuditOptions;
  /** The hashes that each package has tagged with a hold. */
  readonly #held = new Memo<Promise<string[]>>(MAX_REMEMBERED_MANIFESTS);
  readonly #gate = createGate();
  readonly #manifests = new Memo<Promise<Verdict>>(MAX_REMEMBERED_MANIFESTS);
  /** When a sound pin was written, or what is wrong with it. */
  readonly #pins = new Memo<Promise<number | FileProblem>>(MAX_REMEMBERED_PINS);

  constructor(engine: DataEngine, options: AuditOptions) {
    this.#engine = engine;
    this.#options = options;
  }

  /** Nothing for a `latest` that only repeats the newest revision. */
  async report(target: Target): Promise<AuditReport | undefined> {
    const { registry, name, tag, newest } = target;
    const about = { name, time: tag === 'latest' ? null : timeOf(tag), tag: String(tag) };
    let topHash: string | null | undefined;
    try {
      topHash = await pointedHash(this.#engine, target, tag);
      if (topHash === undefined) throw noSuchTag(target, about.tag);
      if (topHash === null) throw badPointer(target, about.tag);
      if (newest !== undefined && topHash === (await pointedHash(this.#engine, target, newest)))
        return undefined;
      const revision = { registry, name, topHash };
      const isHeld = (await this.#held.get(name, () => this.#heldHashes(target))).includes(topHash);
      return {
        ...about,
        top_hash: topHash,
        ...(await this.#manifests.get(`${topHash} ${isHeld}`, () => this.#check(revision, isHeld))),
      };
    } catch (error) {
      const refusal = asPermanent(error);
      if (!refusal) throw error;
      return {
        ...about,
        top_hash: topHash ?? null,
        ...UNCHECKED,
        error: { code: refusal.code, message: refusal.message },
      };
    }
  }

  async #heldHashes({ registry, name }: PackageName): Promise<string[]> {
    const head = await readHead({ ...this.#engine, registry, name }).catch(ignoreDenial);
    return (head?.value.tags ?? []).flatMap(({ held, top_hash }) => (held ? top_hash : []));
  }

  async #check(revision: Revision, isHeld: boolean): Promise<Verdict> {
    const pkg = await openRevision(this.#engine, revision);
    try {
      const findings = new Findings<Listed>(pkg.scratch);
      await forEachFile(pkg, { signal: this.#engine.signal }, async (entry) => {
        const state = await this.#pins.get(`${entry.size} ${entry.physicalKey}`, () => this.#head(entry));
        if (typeof state === 'string') await findings.add(state, entry.logicalKey);
        else if (wasRewritten(pkg, entry, state)) await findings.add('rewritten', entry.logicalKey);
        this.#options.onFile?.();
      });
      if (isHeld) await checkHolds(this.#engine, pkg, (key) => findings.add('unheld', key));
      const lists: Record<Listed, string[]> = {
        missing: [],
        changed: [],
        archived: [],
        unreadable: [],
        rewritten: [],
        unheld: [],
      };
      for await (const { kind, logical_key } of findings.of(...FILE_PROBLEMS, 'rewritten', 'unheld')) {
        if (lists[kind].length < MAX_KEYS_LISTED) lists[kind].push(logical_key);
      }
      const count =
        findings.count(...FILE_PROBLEMS, 'unheld') -
        (this.#options.allowArchived ? findings.count('archived') : 0);
      return { ok: count === 0, ...lists, problem_count: count };
    } finally {
      await pkg.close();
    }
  }

  async #head(entry: ManifestEntry): Promise<number | FileProblem> {
    try {
      return (await this.#gate(() => headPinned(this.#engine, entry))).modifiedMs;
    } catch (error) {
      if (error instanceof BrokenFile) return error.problem;
      throw error;
    }
  }
}
