import { pointerPrefix } from '@baler/manifest';
import {
  collect,
  forManyRequests,
  inRuns,
  PackagingError,
  type Page,
  type PageQuery,
  pageOf,
  type StoreContext,
} from '@baler/store';
import { pMapIterable } from 'p-map';
import { readHeader } from './open-package.ts';
import { listPointers, type PackageName, POINTER_READ_CONCURRENCY, pointedHash } from './pointer-search.ts';
import type { PackageSummary, RevisionSummary } from './reports.ts';
import { badPointer, noSuchPackage } from './resolve.ts';

export interface PackageQuery {
  /** Only names that start with this. */
  readonly prefix?: string | undefined;
  /** Only names that list after this one. */
  readonly cursor?: string | undefined;
}

export interface PackagePointers extends PackageName {
  /** Newest first. */
  readonly seconds: readonly number[];
  readonly hasLatest: boolean;
}

/** Each package's pointers, from one flat listing: a request covers a thousand of them, whoever they belong to. */
export async function* registryPointers(
  context: StoreContext,
  registry: string,
  { prefix = '', cursor }: PackageQuery = {},
): AsyncGenerator<PackagePointers> {
  const startAfter = cursor === undefined ? undefined : `${pointerPrefix(cursor)}latest`;
  for await (const pointers of inRuns(
    listPointers(context, registry, prefix, startAfter),
    ({ name }) => name,
  )) {
    const [{ name }] = pointers;
    const seconds = pointers.flatMap(({ tag }) => (tag === 'latest' ? [] : tag)).sort((a, b) => b - a);
    if (name !== cursor) yield { registry, name, seconds, hasLatest: seconds.length < pointers.length };
  }
}

/** In the order of S3's listing. */
export function listPackages(
  context: StoreContext,
  registry: string,
  query?: PackageQuery,
): AsyncIterable<PackageSummary> {
  return summarisePackages(forManyRequests(context), registryPointers(context, registry, query));
}

export async function packagesPage(
  context: StoreContext,
  registry: string,
  query: PackageQuery & PageQuery,
): Promise<Page<PackageSummary>> {
  const page = await pageOf(registryPointers(context, registry, query), query.limit, ({ name }) => name);
  return { ...page, items: await collect(summarisePackages(forManyRequests(context), page.items)) };
}

/** Newest first. A revision that cannot be read is listed with its `error`. */
export async function* listRevisions(
  context: StoreContext,
  pkg: PackageName,
): AsyncGenerator<RevisionSummary> {
  yield* summariseRevisions(forManyRequests(context), pkg, await secondsOf(context, pkg));
}

export async function revisionsPage(
  context: StoreContext,
  pkg: PackageName,
  { cursor, limit }: PageQuery,
): Promise<Page<RevisionSummary>> {
  const older = (await secondsOf(context, pkg)).filter(
    (second) => cursor === undefined || second < Number(cursor),
  );
  const page = await pageOf(older, limit, String);
  return { ...page, items: await collect(summariseRevisions(forManyRequests(context), pkg, page.items)) };
}

export function timeOf(second: number): string {
  return new Date(second * 1000).toISOString().replace('.000', '');
}

async function secondsOf(context: StoreContext, pkg: PackageName): Promise<readonly number[]> {
  for await (const { seconds } of registryPointers(context, pkg.registry, { prefix: `${pkg.name}/` }))
    return seconds;
  throw noSuchPackage(pkg);
}

function summarisePackages(
  context: StoreContext,
  packages: AsyncIterable<PackagePointers> | Iterable<PackagePointers>,
): AsyncIterable<PackageSummary> {
  const summarise = async (pkg: PackagePointers): Promise<PackageSummary> => ({
    name: pkg.name,
    top_hash: (pkg.hasLatest && (await pointedHash(context, pkg, 'latest'))) || null,
    time: pkg.seconds[0] === undefined ? null : timeOf(pkg.seconds[0]),
    revisions: pkg.seconds.length,
  });
  return pMapIterable(packages, summarise, { concurrency: POINTER_READ_CONCURRENCY });
}

function summariseRevisions(
  context: StoreContext,
  pkg: PackageName,
  seconds: readonly number[],
): AsyncIterable<RevisionSummary> {
  const summarise = async (second: number): Promise<RevisionSummary> => {
    const topHash = (await pointedHash(context, pkg, second)) ?? null;
    const summary = { top_hash: topHash, time: timeOf(second), message: null, tag: String(second) };
    try {
      if (topHash === null) throw badPointer(pkg, summary.tag);
      const message = (await readHeader(context, { registry: pkg.registry, name: pkg.name, topHash })).get(
        'message',
      );
      return typeof message === 'string' ? { ...summary, message } : summary;
    } catch (error) {
      if (!(error instanceof PackagingError)) throw error;
      return { ...summary, error: { code: error.code, message: error.message } };
    }
  };
  return pMapIterable(seconds, summarise, { concurrency: POINTER_READ_CONCURRENCY });
}
