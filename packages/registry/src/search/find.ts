import { compareCodePoints } from '@baler/manifest';
import {
  type Engine,
  ExternalSort,
  fold,
  formatCount,
  messageOf,
  NewerRecord,
  StoreError,
} from '@baler/store';
import { timeOf } from '../read/history.ts';
import { revisionUri } from '../read/resolve.ts';
import { type KeyList, KeyLists, NO_KEYS } from './key-lists.ts';
import { keysMeeting } from './query/file-conditions.ts';
import { type Conditions, compileQuery, type FindQuery } from './query/query.ts';
import type { FoundRevision, SearchListeners, SearchProgress } from './reports.ts';
import { currentPointers } from './survey/current-pointers.ts';
import { readManifests } from './survey/read-manifests.ts';
import { type Indexed, type Naming, type Standing, Standings } from './survey/standings.ts';
import { openSurveying, type Survey } from './survey/survey.ts';
import { EMPTY_INDEX, readIndex } from './tables/index-record.ts';
import { UnusableFile } from './tables/parquet-file.ts';
import type { Contents, PointerRow } from './tables/rows.ts';
import { readSegment } from './tables/segments.ts';

/** Its files can be read until the search is over. */
export interface Match extends Omit<FoundRevision, 'files'> {
  readonly files: AsyncIterable<string>;
}

/** A manifest that meets every condition, except perhaps the text. */
interface Candidate extends Pick<FoundRevision, 'top_hash' | 'message' | 'entries' | 'bytes'> {
  readonly lacking: readonly string[];
  readonly files: KeyList;
}

interface Verdict extends Indexed {
  readonly candidate: Candidate | undefined;
}

/** The revisions that match, by default newest first. The index only saves reads: the answer is the same without it. */
export async function* findRevisions(
  engine: Engine,
  registry: string,
  query: FindQuery & { readonly oldestFirst?: boolean },
  { onWarning, onProgress }: SearchListeners = {},
): AsyncGenerator<Match> {
  const conditions = compileQuery(query);
  const context = openSurveying(engine, registry);
  const read = { pointers_read: 0, manifests_read: 0 };
  let indexFault: unknown;
  const onIndexFault = (error: unknown): undefined => {
    if (![UnusableFile, StoreError, NewerRecord].some((kind) => error instanceof kind)) throw error;
    indexFault ??= error;
  };
  try {
    const survey: Survey = {
      ...context,
      index: (await readIndex(context).catch(onIndexFault))?.value ?? EMPTY_INDEX,
      onIndexFault,
      onDamage: ({ message }) => onWarning?.({ code: 'UnreadableRevision', message }),
      onRead(what) {
        read[`${what}_read`] += 1;
        onProgress?.({ ...read });
      },
    };
    const search = new Search(survey, conditions, query.oldestFirst ? 1 : -1);
    await search.run(query.allRevisions ? 'all' : 'latest');
    if (read.pointers_read + read.manifests_read > 0)
      onWarning?.({ code: 'StaleIndex', message: staleMessage(registry, read, indexFault) });
    yield* search.matches();
  } finally {
    await context.close();
  }
}

function staleMessage(registry: string, read: SearchProgress, fault: unknown): string {
  const lacked = `${formatCount(read.pointers_read, 'pointer')} and ${formatCount(read.manifests_read, 'manifest')}`;
  return [
    `This search had to read ${lacked} that the index did not give. The answer is the same.`,
    !(fault instanceof NewerRecord) && `"baler index s3://${registry}" makes the next one faster.`,
    fault !== undefined && messageOf(fault),
  ]
    .filter(Boolean)
    .join(' ');
}

class Search {
  readonly #survey: Survey;
  readonly #conditions: Conditions;
  readonly #lists: KeyLists;
  readonly #found: ExternalSort<Naming & Candidate>;

  constructor(survey: Survey, conditions: Conditions, direction: 1 | -1) {
    this.#survey = survey;
    this.#conditions = conditions;
    this.#lists = new KeyLists(survey.scratch);
    this.#found = new ExternalSort(
      (a, b) =>
        direction * (a.second - b.second) ||
        compareCodePoints(a.name, b.name) ||
        compareCodePoints(a.top_hash, b.top_hash),
      survey.scratch,
    );
  }

  /** The index is searched while the listings are on their way, before it is known which of its rows still count. */
  async run(wanted: 'latest' | 'all'): Promise<void> {
    const standings = new Standings<Verdict>(this.#survey);
    await standings.gather(
      (survey) => this.#listRevisions(survey, wanted, standings),
      (survey) => this.#searchIndex(survey, standings),
    );
    for await (const contents of readManifests(this.#survey, this.#takeIndexed(standings)))
      await this.#take(contents.namings, await this.#judge(contents));
  }

  async *matches(): AsyncGenerator<Match> {
    for await (const { name, second, top_hash, message, entries, bytes, files } of this.#found) {
      this.#survey.signal?.throwIfAborted();
      yield {
        name,
        top_hash,
        uri: revisionUri({ registry: this.#survey.registry, name, topHash: top_hash }),
        time: timeOf(second),
        message,
        entries,
        bytes,
        file_count: files.count,
        files: { [Symbol.asyncIterator]: () => this.#lists.open(files, this.#survey.signal) },
      };
    }
  }

  async #listRevisions(
    survey: Survey,
    wanted: 'latest' | 'all',
    standings: Standings<Verdict>,
  ): Promise<void> {
    for await (const pointers of currentPointers(survey, wanted)) {
      for (const { pkg_name: name, timestamp, top_hash } of revisionsAmong(pointers)) {
        const second = timestamp.getTime() / 1000;
        if (this.#conditions.isInPeriod(second)) await standings.addNaming(top_hash, { name, second });
      }
    }
  }

  async #searchIndex(survey: Survey, standings: Standings<Verdict>): Promise<void> {
    for (const segment of survey.index.segments) {
      try {
        for await (const contents of readSegment(survey, segment)) {
          const { top_hash, etag } = contents.manifest;
          await standings.addIndexed(top_hash, { etag, candidate: await this.#judge(contents) });
        }
      } catch (error) {
        survey.onIndexFault(error);
      }
    }
  }

  /** Takes the index's word wherever it is current, and yields the manifests for which it is not. */
  async *#takeIndexed(standings: Standings<Verdict>): AsyncGenerator<Standing<Verdict>> {
    for await (const standing of standings) {
      if (standing.current) await this.#take(standing.namings, standing.current.candidate);
      else if (standing.namings.length > 0) yield standing;
    }
  }

  async #take(namings: readonly Naming[], candidate: Candidate | undefined): Promise<void> {
    if (!candidate) return;
    const matching = namings.filter(({ name }) =>
      candidate.lacking.every((text) => fold(name).includes(text)),
    );
    await this.#found.add(matching.map((naming) => ({ ...naming, ...candidate })));
  }

  async #judge(contents: Contents): Promise<Candidate | undefined> {
    const lacking = this.#conditions.judgeHeader(contents.manifest);
    if (!lacking) return undefined;
    const { top_hash, message, entries, bytes } = contents.manifest;
    const isAboutFiles = this.#conditions.files.length > 0;
    const files = isAboutFiles ? await this.#lists.add(this.#matchingKeys(contents)) : NO_KEYS;
    if (files.count === 0 && this.#conditions.files.some(({ topHash }) => topHash !== top_hash))
      return undefined;
    return { lacking, top_hash, message, entries: Number(entries), bytes: Number(bytes), files };
  }

  async *#matchingKeys({ manifest, entries }: Contents): AsyncGenerator<string[]> {
    for await (const batch of entries) yield keysMeeting(this.#conditions.files, batch, manifest.top_hash);
  }
}

/** `latest` is a revision of its own only if no other pointer in hand has its hash. */
function revisionsAmong(pointers: readonly PointerRow[]): PointerRow[] {
  return pointers.filter(
    (row) =>
      row.tag !== 'latest' || !pointers.some((other) => other !== row && other.top_hash === row.top_hash),
  );
}
