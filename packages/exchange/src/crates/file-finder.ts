import { compareLogicalKeys } from '@baler/manifest';

/** The few names that a crate's or a bag's reader asks for. */
const LANDMARK =
  /^(?:(?:data\/)?(?:additional-)?ro-crate-(?:metadata\.(?:json|jsonld|xlsx)|preview\.html)|bagit\.txt|(?:tag)?manifest-(?:md5|sha(?:1|224|256|384|512))\.txt)$/;

export interface FileFinder<File> {
  /** The crate and bag files that are there, by path. */
  readonly landmarks: ReadonlyMap<string, File>;
  find(path: string): Promise<File | undefined>;
}

/** Finds every landmark in one pass over files in manifest order. Any other path costs a pass of its own. */
export async function fileFinder<File>(
  files: AsyncIterable<File>,
  pathOf: (file: File) => string,
): Promise<FileFinder<File>> {
  const landmarks = new Map<string, File>();
  for await (const file of files) if (LANDMARK.test(pathOf(file))) landmarks.set(pathOf(file), file);
  return {
    landmarks,
    async find(path: string): Promise<File | undefined> {
      if (LANDMARK.test(path)) return landmarks.get(path);
      for await (const file of files) {
        const order = compareLogicalKeys(pathOf(file), path);
        if (order >= 0) return order === 0 ? file : undefined;
      }
      return undefined;
    },
  };
}

/** Parsed, a crate takes many times its size, and one worker runs several jobs at once. */
export const MAX_JOB_CRATE_BYTES = 16 * 1024 ** 2;
