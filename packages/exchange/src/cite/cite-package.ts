import type { PackageRef } from '@baler/manifest';
import {
  BrokenFile,
  type CheckWarning,
  placeInHistory,
  readEntry,
  refusePath,
  resolveOwnRevision,
  revisionUri,
  timeOf,
  withPackage,
} from '@baler/registry';
import { type Crate, CrateError, type CrateFolder } from '@baler/ro-crate';
import { type Engine, PackagingError, quote, readUpTo } from '@baler/store';
import { fileFinder } from '../crates/file-finder.ts';
import { openJson } from '../crates/open-workbooks.ts';
import { citationOf } from './citation.ts';
import { CITATION_FORMATS, type CitationReport, type CiteChoices } from './formats.ts';
import { STYLES } from './styles.ts';

/** A citation of exactly one revision. It invents nothing, and says what is missing. */
export async function citePackage(
  engine: Engine,
  ref: PackageRef,
  choices: CiteChoices = {},
): Promise<CitationReport> {
  const { format = 'text' } = choices;
  if (!CITATION_FORMATS.includes(format))
    throw new PackagingError(
      'InvalidRequest',
      `${quote(format)} is not a format. Give one of ${CITATION_FORMATS.join(', ')}.`,
    );
  refusePath(ref, 'cite');
  return withPackage(engine, await resolveOwnRevision(engine, ref), async (pkg) => {
    const { name, topHash, entries } = pkg;
    const { find } = await fileFinder(entries, ({ logicalKey }) => logicalKey);
    const read: CrateFolder['read'] = async (path, maxBytes) => {
      const entry = await find(path);
      return entry && readUpTo(readEntry(engine, entry), maxBytes);
    };
    const { crate, warnings } = await crateIn({ read, paths: () => [] });
    const second = (await placeInHistory(engine, pkg, topHash))?.second ?? Math.floor(pkg.modifiedMs / 1000);
    const uri = revisionUri(pkg);
    const made = citationOf({ name, topHash, uri, year: timeOf(second).slice(0, 4) }, crate, choices);
    const citation = STYLES[format](made.citation);
    return {
      format,
      citation,
      uri,
      top_hash: topHash,
      missing: made.missing,
      warnings: [...warnings, ...made.warnings],
    };
  });
}

async function crateIn(folder: CrateFolder): Promise<{ crate: Crate | undefined; warnings: CheckWarning[] }> {
  try {
    return { crate: (await openJson(folder))?.crate, warnings: [] };
  } catch (error) {
    const isOutOfReach = error instanceof BrokenFile && error.problem === 'unreadable';
    if (!(error instanceof CrateError || isOutOfReach)) throw error;
    return {
      crate: undefined,
      warnings: [{ code: 'CitationIncomplete', message: `The crate was not used. ${error.message}` }],
    };
  }
}
