import { isDeepStrictEqual } from 'node:util';
import { type Engine, MAX_ITEMS_NAMED, retryConflicts, type Stored } from '@baler/store';
import type { IndexReport, SearchListeners } from './reports.ts';
import { currentPointers } from './survey/current-pointers.ts';
import { readManifests } from './survey/read-manifests.ts';
import { type Indexed, type Standing, Standings } from './survey/standings.ts';
import { openSurveying, type Survey } from './survey/survey.ts';
import {
  EMPTY_INDEX,
  filesOf,
  type IndexRecord,
  RECORD_KEY,
  readIndex,
  swapIndex,
} from './tables/index-record.ts';
import { inIndex, readRows, UnusableFile } from './tables/parquet-file.ts';
import { type PointerPart, writePointers } from './tables/pointer-parts.ts';
import type { Contents, ManifestRow, PointerRow } from './tables/rows.ts';
import { FULL_WEIGHT, readSegment, type Segment, writeSegment } from './tables/segments.ts';
import { deleteUnused, listIndex, segmentsToMerge, soundPart } from './upkeep.ts';

export interface IndexOptions extends Pick<SearchListeners, 'onProgress'> {
  /** Trusts nothing that the index holds, and reads every pointer and manifest. */
  readonly rebuild?: boolean | undefined;
}

interface Placed extends Indexed {
  /** Its place in the record's list. */
  readonly segment: number;
}

/** Someone else swapped the record first. */
class Outrun extends Error {}

/**
 * Brings a registry's index up to date. Each step writes new files and then swaps the record, and every record is a
 * sound index. So a crash or a rival costs one step, and the next attempt goes on from the record as it then is.
 */
export async function updateIndex(
  engine: Engine,
  registry: string,
  options: IndexOptions = {},
): Promise<IndexReport> {
  const read = { pointers_read: 0, manifests_read: 0 };
  const unusable = new Set<string>();
  let hasSwapped = false;
  const attempt = async (context: ReturnType<typeof openSurveying>): Promise<IndexReport | 'conflict'> => {
    const damage: string[] = [];
    let unreadable = 0;
    const stored = await readIndex(context);
    const record = stored?.value ?? EMPTY_INDEX;
    const survey: Survey = {
      ...context,
      index:
        options.rebuild && !hasSwapped
          ? { ...EMPTY_INDEX, unused: record.unused }
          : soundPart(record, await listIndex(context), unusable),
      onIndexFault(error) {
        throw error;
      },
      onDamage({ message }) {
        if (++unreadable <= MAX_ITEMS_NAMED) damage.push(message);
      },
      onRead(what) {
        read[`${what}_read`] += 1;
        options.onProgress?.({ ...read });
      },
    };
    const update = new Update(survey, stored);
    try {
      const totals = totalsOf(await update.run());
      const status = hasSwapped || update.hasSwapped ? 'updated' : 'unchanged';
      const warnings = damage.map((message) => ({ code: 'UnreadableRevision' as const, message }));
      return { status, registry, ...totals, ...read, unreadable, warnings };
    } catch (error) {
      if (error instanceof UnusableFile) unusable.add(error.key);
      else if (!(error instanceof Outrun)) throw error;
      hasSwapped ||= update.hasSwapped;
      return 'conflict';
    }
  };
  return retryConflicts(engine, inIndex({ ...engine, registry }, RECORD_KEY), () => {
    const context = openSurveying(engine, registry);
    return attempt(context).finally(context.close);
  });
}

function totalsOf(record: IndexRecord): Pick<IndexReport, 'manifests' | 'entries' | 'bytes'> {
  const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
  return {
    manifests: sum(record.segments.map(({ manifests }) => manifests.rows)),
    entries: sum(record.segments.map(({ entries }) => entries.rows)),
    bytes: sum(filesOf(record).map(({ size }) => size)),
  };
}

class Update {
  /** Whether the index's content has changed. Noting unused files does not count. */
  hasSwapped = false;
  readonly #survey: Survey;
  readonly #standings: Standings<Placed>;
  #stored: Stored<IndexRecord> | undefined;
  #record: IndexRecord;

  constructor(survey: Survey, stored: Stored<IndexRecord> | undefined) {
    this.#survey = survey;
    this.#standings = new Standings(survey);
    this.#stored = stored;
    this.#record = survey.index;
  }

  async run(): Promise<IndexRecord> {
    const { index } = this.#survey;
    let pointers: PointerPart[] = [];
    await this.#standings.gather(
      async (survey) => {
        pointers = await writePointers(survey, this.#notedPointers(survey), index.pointers);
      },
      (survey) => this.#noteIndexed(survey),
    );
    await this.#commit({ pointers });
    const outdated = await this.#outdated();
    for (const [at, segment] of index.segments.entries())
      if (outdated.has(at)) await this.#rewrite([segment], outdated.get(at));
    await this.#addLacking();
    const light = segmentsToMerge(this.#record.segments);
    if (light.length > 0) await this.#rewrite(light);
    await this.#commit({ unused: await deleteUnused(this.#survey, this.#record) });
    return this.#record;
  }

  async *#notedPointers(survey: Survey): AsyncGenerator<PointerRow> {
    for await (const rows of currentPointers(survey, 'all')) {
      for (const row of rows) {
        await this.#standings.addNaming(row.top_hash, { name: row.pkg_name, second: +row.timestamp / 1000 });
        yield row;
      }
    }
  }

  async #noteIndexed(survey: Survey): Promise<void> {
    for (const [segment, { manifests }] of survey.index.segments.entries())
      for (const { top_hash, etag } of await readRows<ManifestRow>(survey, manifests))
        await this.#standings.addIndexed(top_hash, { etag, segment });
  }

  /** For each segment, its manifests that were repointed or lost, or that no pointer names any more. */
  async #outdated(): Promise<Map<number, Set<string>>> {
    const outdated = new Map<number, Set<string>>();
    for await (const { topHash, namings, current, others } of this.#standings) {
      for (const { segment } of current && namings.length === 0 ? [current, ...others] : others)
        outdated.set(segment, (outdated.get(segment) ?? new Set<string>()).add(topHash));
    }
    return outdated;
  }

  async #addLacking(): Promise<void> {
    const fresh = readManifests(this.#survey, this.#lacking());
    try {
      const next = (): Promise<Segment | undefined> => writeSegment(this.#survey, fresh, FULL_WEIGHT);
      for (let segment = await next(); segment; segment = await next()) await this.#replace([], segment);
    } finally {
      await fresh.return(undefined);
    }
  }

  async *#lacking(): AsyncGenerator<Standing<Placed>> {
    for await (const standing of this.#standings)
      if (!standing.current && standing.namings.length > 0) yield standing;
  }

  /** Makes one segment of these, from their own rows. */
  async #rewrite(segments: readonly Segment[], without?: ReadonlySet<string>): Promise<void> {
    const survey = this.#survey;
    async function* kept(): AsyncGenerator<Contents> {
      for (const segment of segments)
        for await (const contents of readSegment(survey, segment))
          if (!without?.has(contents.manifest.top_hash)) yield contents;
    }
    await this.#replace(segments, await writeSegment(survey, kept()));
  }

  #replace(old: readonly Segment[], added: Segment | undefined): Promise<void> {
    const kept = this.#record.segments.filter((segment) => !old.includes(segment));
    return this.#commit({ segments: added ? [...kept, added] : kept });
  }

  /** Writes nothing if the stored record says the same, so a bucket with no packages gets no index. */
  async #commit(changes: Partial<IndexRecord>): Promise<void> {
    this.#record = { ...this.#record, ...changes };
    if (isDeepStrictEqual(this.#record, this.#stored?.value ?? EMPTY_INDEX)) return;
    this.#stored = await swapIndex(this.#survey, this.#stored, this.#record);
    if (!this.#stored) throw new Outrun();
    this.hasSwapped ||= !changes.unused;
  }
}
