import { MANIFEST_PREFIX } from '@baler/manifest';
import { ExternalSort, forEachConcurrently, inRuns, listPages } from '@baler/store';
import type { Survey } from './survey.ts';

/** A fact is that much smaller than an entry of a manifest, which the scratch space's limit is made for. */
const FACTS_PER_ROW = 3;

/** A revision, without its hash. */
export interface Naming {
  readonly name: string;
  readonly second: number;
}

/** What the index says of a manifest, as of one ETag. */
export interface Indexed {
  readonly etag: string;
}

/** All that is known of one top hash. */
export interface Standing<Row extends Indexed> {
  readonly topHash: string;
  readonly namings: readonly Naming[];
  /** Of the manifest. Undefined if the listing did not show it. */
  readonly size: number | undefined;
  /** From the manifest as it is now. */
  readonly current: Row | undefined;
  /** From the manifest as it was, or a second copy. */
  readonly others: readonly Row[];
}

type Fact<Row> =
  | readonly [topHash: string, kind: 'named', Naming]
  | readonly [topHash: string, kind: 'stored', { readonly etag: string; readonly size: number }]
  | readonly [topHash: string, kind: 'indexed', Row];

/** Joins the pointers, the listing of the manifests and the index by top hash, in bounded memory. */
export class Standings<Row extends Indexed> {
  readonly #survey: Survey;
  readonly #facts: ExternalSort<Fact<Row>>;

  constructor(survey: Survey) {
    this.#survey = survey;
    this.#facts = new ExternalSort(
      (a, b) => Number(a[0] > b[0]) - Number(a[0] < b[0]),
      survey.scratch,
      FACTS_PER_ROW * survey.scratch.runRows,
    );
  }

  addNaming(topHash: string, naming: Naming): Promise<void> {
    return this.#facts.add([[topHash, 'named', naming]]);
  }

  addIndexed(topHash: string, row: Row): Promise<void> {
    return this.#facts.add([[topHash, 'indexed', row]]);
  }

  /** Runs `sources`, which add their facts, side by side with the listing. The first to fail stops the others. */
  async gather(...sources: ((survey: Survey) => Promise<void>)[]): Promise<void> {
    const all = [...sources, (survey: Survey) => this.#listManifests(survey)];
    await forEachConcurrently(
      all,
      all.length,
      (source, signal) => source({ ...this.#survey, signal }),
      this.#survey.signal,
    );
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Standing<Row>> {
    for await (const facts of inRuns(this.#facts, ([topHash]) => topHash)) {
      const stored = facts.find((fact) => fact[1] === 'stored')?.[2];
      const indexed = facts.filter((fact) => fact[1] === 'indexed').map(([, , row]) => row);
      const current = indexed.find(({ etag }) => etag === stored?.etag);
      yield {
        topHash: facts[0][0],
        namings: facts.filter((fact) => fact[1] === 'named').map(([, , naming]) => naming),
        size: stored?.size,
        current,
        others: indexed.filter((row) => row !== current),
      };
    }
  }

  /** A top hash fixes all but the pins. Yet every search lists, or it would not see a manifest that was lost or damaged. */
  async #listManifests(survey: Survey): Promise<void> {
    for await (const { objects } of listPages(survey, { bucket: survey.registry, prefix: MANIFEST_PREFIX })) {
      await this.#facts.add(
        objects.map(({ key, etag, size }) => [key.slice(MANIFEST_PREFIX.length), 'stored', { etag, size }]),
      );
    }
  }
}
