import type { Crate } from '../crate.ts';
import { CrateError } from '../crate-error.ts';
import { blankCrate } from '../create-crate.ts';
import { pathToId } from '../ids.ts';
import { mediaTypeOf } from '../media-types.ts';
import { MAX_ROWS } from './xlsx/limits.ts';

/** The crate's own files, Excel's lock files, and paths with an empty segment, "." or "..", which no id means. */
const NO_ROW =
  /^(?:additional-)?ro-crate-(?:metadata\.(?:json|jsonld|xlsx)$|preview(?:\.html$|_files\/))|(?:^|\/)(?:~\$|\.{0,2}(?:\/|$))/;

/**
 * Adds to a crate that is about to be exported the files that it does not describe. They are not listed in
 * `hasPart`: reading does that, so deleting a row is enough to leave its file out.
 */
export class FileRows {
  readonly crate: Crate;

  /** Takes a crate, or the name for a new one. */
  constructor(start: Crate | string) {
    this.crate = typeof start === 'string' ? blankCrate() : start;
    if (typeof start === 'string') this.crate.update(this.crate.root.id, { name: start });
  }

  /** Whether the file now has a row. */
  see(path: string, sizeBytes: number): boolean {
    if (NO_ROW.test(path)) return false;
    if (this.crate.at(path)) return true;
    if (this.crate.size >= MAX_ROWS) {
      throw new CrateError(
        'limit',
        `A workbook holds at most ${MAX_ROWS} rows. Export one folder at a time, with path=.`,
      );
    }
    this.crate.add({
      '@id': pathToId(path),
      '@type': 'File',
      name: path.split('/').at(-1),
      contentSize: String(sizeBytes),
      encodingFormat: mediaTypeOf(path),
    });
    return true;
  }
}
