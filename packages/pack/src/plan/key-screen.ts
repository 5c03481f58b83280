import { logicalKeyProblem } from '@baler/manifest';
import { CRATE_KEY } from '@baler/registry';
import {
  type AbridgedItems,
  AbridgedList,
  type ListedObject,
  PackagingError,
  quote,
  unversionedWarning,
  type Warning,
} from '@baler/store';
import type { PackagingRequest } from '../request/request.ts';
import { wantedBy } from '../request/selection.ts';

interface SeenFile {
  readonly key: string;
  readonly size: number;
}

/** What a listing has shown so far. Plain data, so that another process can go on from it. */
export interface Census {
  readonly entries: number;
  readonly bytes: number;
  readonly unversioned: number;
  readonly filteredOut: number;
  /** Whether a crate's metadata file is among the entries, at the top. */
  readonly hasCrate?: boolean | undefined;
  readonly badKeys: AbridgedItems;
  readonly markersWithBytes: AbridgedItems;
  /** Files whose key begins the last key seen: only these can still turn out to be folders too. */
  readonly openFiles: readonly SeenFile[];
}

const NOTHING: AbridgedItems = { named: [], count: 0 };

export const EMPTY_CENSUS: Census = {
  entries: 0,
  bytes: 0,
  unversioned: 0,
  filteredOut: 0,
  badKeys: NOTHING,
  markersWithBytes: NOTHING,
  openFiles: [],
};

/** Decides which listed objects become entries, and keeps count. Objects must come in listing order. */
export class KeyScreen {
  readonly #isWanted: (logicalKey: string) => boolean;
  readonly #counts: {
    entries: number;
    bytes: number;
    unversioned: number;
    filteredOut: number;
    hasCrate?: boolean | undefined;
  };
  readonly #badKeys: AbridgedList;
  readonly #markersWithBytes: AbridgedList;
  readonly #openFiles: SeenFile[];

  /** `drops` are the globs that edits have dropped. */
  constructor(request: PackagingRequest, drops: readonly string[], from: Census) {
    const { badKeys, markersWithBytes, openFiles, ...counts } = from;
    this.#isWanted = wantedBy(request, drops);
    this.#counts = counts;
    this.#badKeys = new AbridgedList(badKeys);
    this.#markersWithBytes = new AbridgedList(markersWithBytes);
    this.#openFiles = [...openFiles];
  }

  admit(logicalKey: string, object: ListedObject): boolean {
    const isMarker = object.key.endsWith('/');
    if (isMarker && object.size === 0) return false;
    if (!this.#isWanted(logicalKey)) {
      this.#counts.filteredOut += 1;
      return false;
    }
    if (isMarker) {
      this.#markersWithBytes.add(quote(object.key));
      return false;
    }
    const problem = logicalKeyProblem(logicalKey);
    if (problem !== undefined) {
      this.#badKeys.add(`${quote(logicalKey)} (${problem})`);
      return false;
    }
    this.#retractShadowedFile(logicalKey);
    this.#openFiles.push({ key: logicalKey, size: object.size });
    if (logicalKey === CRATE_KEY) this.#counts.hasCrate = true;
    this.#counts.entries += 1;
    this.#counts.bytes += object.size;
    if (object.versionId === 'null') this.#counts.unversioned += 1;
    return true;
  }

  census(): Census {
    return {
      ...this.#counts,
      badKeys: new AbridgedList(this.#badKeys),
      markersWithBytes: new AbridgedList(this.#markersWithBytes),
      openFiles: [...this.#openFiles],
    };
  }

  /**
   * A file "x" is listed before "x/y" shows it to be a folder too, and may be hashed by then. It leaves the
   * counts here and the entries in `assembleFiles`. The file goes, since the folder may hold far more.
   */
  #retractShadowedFile(logicalKey: string): void {
    const open = this.#openFiles;
    let last = open.at(-1);
    while (last && !logicalKey.startsWith(last.key)) {
      open.pop();
      last = open.at(-1);
    }
    if (!last || logicalKey[last.key.length] !== '/') return;
    open.pop();
    this.#badKeys.add(`${quote(last.key)} (is a file, and also the folder of ${quote(logicalKey)})`);
    this.#counts.entries -= 1;
    this.#counts.bytes -= last.size;
  }
}

export function badKeysError(census: Census): PackagingError {
  return new PackagingError(
    'BadKeys',
    `These keys cannot be paths in a package: ${new AbridgedList(census.badKeys)}. ` +
      'Rename or exclude them, or set "on_bad_key" to "skip" to package the rest.',
  );
}

export function censusWarnings(census: Census, bucket: string): Warning[] {
  const warnings: Warning[] = [];
  if (census.badKeys.count > 0) {
    const message = `Left out, because they cannot be paths in a package: ${new AbridgedList(census.badKeys)}. Rename them to include them.`;
    warnings.push({ code: 'SkippedKeys', message });
  }
  if (census.markersWithBytes.count > 0) {
    const message = `Left out, because they hold bytes but end in "/": ${new AbridgedList(census.markersWithBytes)}. Rename them to include them.`;
    warnings.push({ code: 'SkippedKeys', message });
  }
  if (census.unversioned > 0) {
    const files = `${Math.min(census.unversioned, census.entries)} of ${census.entries} files`;
    warnings.push(unversionedWarning(files, bucket));
  }
  return warnings;
}
