import { chunkCount } from '@baler/manifest';
import {
  asPermanent,
  type DataEngine,
  type DataStore,
  forEachConcurrently,
  hasChanged,
  ignoreStoreError,
  PackagingError,
  type Part,
  quote,
  type Upload,
  type WriteOutcome,
} from '@baler/store';

const PARTS_OF_ONE_FILE = 32;

export interface PartsPlan {
  readonly to: Omit<Upload, 'id'>;
  readonly size: number;
  readonly options: Parameters<DataStore['beginUpload']>[1];
  /** `earlier` is the part that an interrupted run left in this place. Undefined gives the upload up, as a conflict. */
  makePart(
    upload: Upload,
    chunk: number,
    earlier: Part | undefined,
    signal: AbortSignal,
  ): Promise<Part | undefined>;
  /** The last word before the object exists. False gives the upload up, as a conflict. */
  approve(parts: readonly Part[]): Promise<boolean>;
}

class GivenUp extends Error {}

/**
 * Writes an object with one part for each of Quilt's chunks, so that the checksum which S3 keeps is Quilt's hash. An
 * upload that is interrupted stays open for the next run to go on with. Any other is discarded.
 */
export async function writeInParts({ data }: DataEngine, plan: PartsPlan): Promise<WriteOutcome> {
  const { to, options } = plan;
  const upload = { ...to, id: (await data.openUploads(to, options)).at(-1) ?? '' };
  try {
    const earlier = upload.id === '' ? [] : await data.parts(upload, options);
    // Only a part's checksum shows that it is one of ours, and what it holds.
    const reusable = new Map(earlier.flatMap((part) => (part.digest ? [[part.chunk, part]] : [])));
    if (reusable.size === 0) upload.id = await data.beginUpload(to, options);
    const parts = new Array<Part>(chunkCount(plan.size));
    const fill = async (chunk: number, signal: AbortSignal): Promise<void> => {
      const part = await plan.makePart(upload, chunk, reusable.get(chunk), signal);
      if (!part) throw new GivenUp();
      parts[chunk] = part;
    };
    await forEachConcurrently(parts.keys(), PARTS_OF_ONE_FILE, fill, options.signal);
    if (!(await plan.approve(parts))) throw new GivenUp();
    // Before the object exists, since a later run would have no reason to look for these.
    for (const id of await data.openUploads(to, options))
      if (id !== upload.id) await data.abortUpload({ ...to, id }, options);
    const outcome = await data.completeUpload(upload, parts, options);
    if (outcome.kind === 'conflict') throw new GivenUp();
    return outcome;
  } catch (error) {
    const isConflict = error instanceof GivenUp || hasChanged(error);
    if (upload.id !== '' && (isConflict || asPermanent(error)))
      await data.abortUpload(upload, {}).catch(ignoreStoreError);
    if (isConflict) return { kind: 'conflict' };
    throw error;
  }
}

export function overwriteRefused(uri: string): PackagingError {
  return new PackagingError(
    'OverwriteRefused',
    `${quote(uri)} holds other bytes, and its bucket keeps no versions, so they would be lost. ` +
      'Turn on versioning, or choose another folder.',
  );
}
