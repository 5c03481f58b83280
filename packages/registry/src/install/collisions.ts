import { lstat, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { compareLogicalKeys, type ManifestEntry } from '@baler/manifest';
import { type Engine, ExternalSort, randomToken } from '@baler/store';
import { byLogicalKey, joinByKey, type Keyed } from '../read/join-by-key.ts';
import type { OpenPackage } from '../read/open-package.ts';
import { ignoreAbsent } from '../verify/disk-names.ts';

/** Which differences between two names a disk ignores. */
export interface NameFolding {
  readonly letterCase: boolean;
  readonly unicodeForm: boolean;
}

export interface PlannedEntry extends ManifestEntry {
  /** Another logical key that needs the same place on the disk. */
  readonly rival?: string;
}

type Folded = readonly [folded: string, logicalKey: string];

/** Asks the disk itself, since any system can mount either kind. */
export async function probeFolding({ clock }: Engine, directory: string): Promise<NameFolding> {
  const stem = join(directory, randomToken(clock));
  const exists = async (ending: string): Promise<boolean> =>
    (await lstat(stem + ending).catch(ignoreAbsent)) !== undefined;
  await writeFile(`${stem}-a\u00e9`, '', { flag: 'wx' });
  const folding = { letterCase: await exists('-A\u00e9'), unicodeForm: await exists('-ae\u0301') };
  await rm(`${stem}-a\u00e9`);
  return folding;
}

/** The package's entries, marking each whose name would be another's, or the folder of another. */
export async function* withRivals(pkg: OpenPackage, folding: NameFolding): AsyncGenerator<PlannedEntry> {
  if (!folding.letterCase && !folding.unicodeForm) return yield* pkg.entries;
  const folded = new ExternalSort<Folded>(([a], [b]) => compareLogicalKeys(a, b), pkg.scratch);
  for await (const { logicalKey } of pkg.entries) await folded.add([[fold(logicalKey, folding), logicalKey]]);

  const rivals = new ExternalSort<Keyed & { readonly rival: string }>(byLogicalKey, pkg.scratch);
  let first: Folded | undefined;
  for await (const row of folded) {
    if (first && `${row[0]}/`.startsWith(`${first[0]}/`)) {
      await rivals.add([
        { logicalKey: first[1], rival: row[1] },
        { logicalKey: row[1], rival: first[1] },
      ]);
    } else first = row;
  }
  for await (const [entry, clash] of joinByKey(pkg.entries, rivals)) {
    if (entry) yield clash ? { ...entry, rival: clash.rival } : entry;
  }
}

function fold(key: string, { letterCase, unicodeForm }: NameFolding): string {
  const formed = unicodeForm ? key.normalize('NFD') : key;
  // Through upper case, so that the two lower-case sigmas meet.
  return letterCase ? formed.toUpperCase().toLowerCase() : formed;
}
