import { manifestKey, pointerKey, pointerPrefix } from '@baler/manifest';
import {
  asPermanent,
  type DataEngine,
  displayObject,
  forEachConcurrently,
  listKeys,
  type ObjectVersion,
} from '@baler/store';
import type { Base } from '../commit/base.ts';
import {
  HEAD_PREFIX,
  type HeadRecord,
  headLocation,
  type PackageHandle,
  readHead,
} from '../commit/head-record.ts';
import { isRemoved } from '../commit/removal.ts';
import { LIST_PREFIX } from '../edits/edit-list.ts';
import { hashIndexPrefixes } from '../manifests/hash-index-keys.ts';
import { SEARCH_INDEX_PREFIX } from '../manifests/search-index-keys.ts';
import { holdersOf, POINTER_READ_CONCURRENCY } from '../read/pointer-search.ts';
import type { RemovalReport } from '../read/reports.ts';
import { CRATES_PREFIX } from '../write/made-file.ts';
import { changeHead } from './change-head.ts';

const ERASE_CONCURRENCY = 16;

type Purging = PackageHandle & DataEngine;
type Left = RemovalReport['not_erased'][number];

const REMAINING_REVISIONS: Left = {
  what: 'the revisions that remain, and their edits',
  reason:
    'Metadata and file names carry on from one revision to the next. Take the secret out of the latest with "baler edit", and purge each revision that has it.',
};

const REMOVED_EARLIER: Left = {
  what: 'revisions that were removed earlier without --purge',
  reason: 'No pointer leads to them, so some may have been missed. Purge each by its hash, as NAME@HASH.',
};

/**
 * Erases what the head says is being purged, as far as nothing else needs it, and says what is left.
 * `before` is the head as it was when the command began.
 */
export async function purge(
  pkg: Purging,
  { head, latest }: Base,
  before: HeadRecord | undefined,
): Promise<Pick<RemovalReport, 'ok' | 'erased' | 'not_erased'>> {
  const { registry, name } = pkg;
  const removed = head?.value.removed;
  const { manifests = [], lists = [] } = removed?.purging ?? {};
  const [erased, refused, left]: [string[], Left[], Left[]] = [[], [], []];
  const erase = (prefix: string, choose = (all: ObjectVersion[]) => all): Promise<boolean> =>
    eraseVersions(pkg, prefix, choose).then(
      () => true,
      (error: unknown) => {
        const refusal = asPermanent(error);
        if (!refusal) throw error;
        const reason = `${refusal.message} If it is under a legal hold, see "Publishing" in the manual. Then purge again.`;
        refused.push({ what: displayObject({ bucket: registry, key: prefix }), reason });
        return false;
      },
    );

  const holders = await holdersOf(pkg, registry, new Set(manifests));
  const eraseManifest = async (topHash: string): Promise<void> => {
    const names = holders.get(topHash);
    if (names)
      left.push({
        what: `the manifest ${topHash}`,
        reason: `It is still a revision of ${[...names].join(', ')}.`,
      });
    else if (await erase(manifestKey(topHash))) erased.push(topHash);
  };
  await forEachConcurrently(manifests, ERASE_CONCURRENCY, eraseManifest, pkg.signal);
  const users = lists.length > 0 ? await listUsers(pkg) : new Map();
  for (const list of lists) {
    if (users.has(list))
      left.push({ what: `the list of edits ${list}`, reason: `${users.get(list)} has the same edits.` });
    else await erase(LIST_PREFIX + list);
  }
  const notes = [head?.value, before, ...(before?.edits?.earlier ?? [])];
  for (const source of new Set(notes.flatMap((note) => note?.source ?? [])))
    for (const prefix of hashIndexPrefixes(source, name)) await erase(prefix);
  // Any old file of the search index may have the rows, and the next update makes it all again.
  await erase(SEARCH_INDEX_PREFIX);
  await erase(pointerPrefix(name), (all) => {
    const isLatestGone = all.some(
      (one) => one.key === pointerKey(name, 'latest') && one.isCurrent && one.isDeleteMarker,
    );
    return all.filter(({ key }) =>
      key.endsWith('/latest') ? isLatestGone : isRemoved(removed, Number(key.split('/').at(-1))),
    );
  });

  await changeHead(pkg, async ({ head: now }) => {
    const current = now?.value.removed;
    return current?.purging && current.id === removed?.id
      ? { removed: { ...current, purging: undefined } }
      : undefined;
  });
  if (latest !== undefined) left.push(REMAINING_REVISIONS);
  if (before?.removed) left.push(REMOVED_EARLIER);
  return {
    ok: refused.length === 0,
    erased: erased.sort(),
    not_erased: [...refused, ...left, ...neverErased(pkg)],
  };
}

/** Delete markers go last, or what they hide would come back meanwhile. */
async function eraseVersions(
  { data, registry, signal }: Purging,
  prefix: string,
  choose: (all: ObjectVersion[]) => ObjectVersion[],
): Promise<void> {
  const versions = choose(await data.versions(registry, prefix, { signal }));
  for (const areMarkers of [false, true]) {
    const batch = versions.filter(({ isDeleteMarker }) => isDeleteMarker === areMarkers);
    await forEachConcurrently(
      batch,
      ERASE_CONCURRENCY,
      (version, stop) => data.erase(version, { signal: stop }),
      signal,
    );
  }
}

/** A list is named by its content, so packages with the same edits share one. This gives a user of each. */
async function listUsers(pkg: PackageHandle): Promise<Map<string | undefined, string>> {
  const users = new Map<string | undefined, string>();
  const look = async ({ key }: { key: string }): Promise<void> => {
    const name = key.slice(HEAD_PREFIX.length, -'.json'.length);
    users.set((await readHead({ ...pkg, name }))?.value.edits?.list, name);
  };
  await forEachConcurrently(
    listKeys(pkg, { bucket: pkg.registry, prefix: HEAD_PREFIX }),
    POINTER_READ_CONCURRENCY,
    look,
    pkg.signal,
  );
  return users;
}

function neverErased(pkg: PackageHandle): Left[] {
  const at = (key: string): string => displayObject({ bucket: pkg.registry, key });
  return [
    {
      what: `${displayObject(headLocation(pkg))}, and the markers of its former tags`,
      reason:
        "They have the package's name, its folder and hashes. The first keeps a stalled job from undoing the removal.",
    },
    {
      what: `${at(LIST_PREFIX)}, and the hash indexes of folders that it had long ago`,
      reason: 'Those that nothing ties to the package any more can hold metadata and file names.',
    },
    {
      what: `${at(SEARCH_INDEX_PREFIX)}, if it was being updated meanwhile`,
      reason:
        'That update may write the rows again. Purge once more when it has ended: in a stack, after 15 minutes.',
    },
    {
      what: `the data files, and ${at(CRATES_PREFIX)}`,
      reason: 'Baler deletes no file that a package can pin. A generated crate lists file names.',
    },
    {
      what: "a stack's job records, events and logs, and other people's copies",
      reason: 'They lie outside the registry. Replace the secret.',
    },
  ];
}
