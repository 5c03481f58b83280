import type { Engine } from '@baler/store';
import { messageIn } from '../manifests/header.ts';
import type { JsonConverter } from '../read/entry-summaries.ts';
import { timeOf } from '../read/history.ts';
import { withPackage } from '../read/open-package.ts';
import { ignoreDenial, placeInHistory, pointedHash } from '../read/pointer-search.ts';
import type { ShowReport, Streamed } from '../read/reports.ts';
import { namedSecond, nameWarnings, type PackageArgument, packageRef, revisionUri } from '../read/resolve.ts';
import { editSummaries, editsToShow } from '../revise/edit-summaries.ts';

export type Overview = Streamed<ShowReport, 'edits'>;

/** One revision at a glance. It reads no file, and the overview can be read until `use` returns. */
export function withOverview<Result>(
  engine: Engine,
  pkg: PackageArgument,
  convert: JsonConverter,
  use: (overview: Overview) => Promise<Result>,
): Promise<Result> {
  const ref = packageRef(pkg);
  return withPackage(engine, ref, async (opened) => {
    const { registry, name, topHash, header } = opened;
    // A hash can be in a history twice. A time tells which is meant, and without one the newest is.
    const second = namedSecond(ref);
    const [latest, place, { edits, tags, warnings }] = await Promise.all([
      pointedHash(engine, opened, 'latest').catch(ignoreDenial),
      second !== undefined ? { second } : placeInHistory(engine, opened, topHash).catch(ignoreDenial),
      editsToShow(engine, opened),
    ]);
    return use({
      registry,
      name,
      top_hash: topHash,
      uri: revisionUri(opened),
      time: place ? timeOf(place.second) : null,
      message: messageIn(header) ?? null,
      metadata: convert(header.get('user_meta') ?? null),
      entries: opened.entryCount,
      bytes: opened.bytes,
      tags,
      edits: { [Symbol.asyncIterator]: () => editSummaries(edits, convert) },
      is_latest: latest === topHash,
      warnings: [...nameWarnings(opened), ...warnings],
    });
  });
}
