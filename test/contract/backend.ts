import type { ListedObject, ListQuery, ObjectContent, ObjectStore } from '@baler/store';

/** What a backend may lack. Everything else in the contract is required. */
export const CAPABILITIES = [
  'versioning',
  'empty-key-segments',
  'dot-key-segments',
  'control-characters-in-keys',
  'checksums-in-listings',
  'part-sizes',
] as const;

export type Capability = (typeof CAPABILITIES)[number];

export interface UploadOptions {
  readonly checksum?: 'SHA256' | 'CRC64NVME';
  readonly partSize?: number;
  readonly contentEncoding?: string;
}

/** A store under test, and a way to set it up that does not pass through it. */
export interface Backend {
  readonly store: ObjectStore;
  newBucket(options?: { versioned?: boolean }): Promise<string>;
  setVersioning(bucket: string, versioning: 'enabled' | 'suspended'): Promise<void>;
  upload(bucket: string, key: string, content: string | Uint8Array, options?: UploadOptions): Promise<void>;
  stop(): Promise<void>;
}

/** Declares one test of the contract, which is handed a new unversioned bucket. */
export type Clause = (
  name: string,
  test: (context: Backend & { bucket: string }) => Promise<void>,
  needs?: Capability,
) => void;

export const MIB = 1024 * 1024;
const MAX_PAGES = 100;

/** Its period is prime, so bytes from a wrong offset differ. */
export function patterned(length: number): Buffer {
  return Buffer.alloc(length, Buffer.from(Array.from({ length: 251 }, (_, index) => index)));
}

export async function* streamOf(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  const pieceBytes = 700_001;
  for (let start = 0; start < bytes.length; start += pieceBytes)
    yield bytes.subarray(start, start + pieceBytes);
}

export async function bytesOf(reading: Promise<ObjectContent | undefined>): Promise<Buffer> {
  const content = await reading;
  if (!content) throw new Error('The object is missing.');
  const pieces: Uint8Array[] = [];
  for await (const piece of content.body) pieces.push(piece);
  return Buffer.concat(pieces);
}

export async function textOf(reading: Promise<ObjectContent | undefined>): Promise<string> {
  return (await bytesOf(reading)).toString();
}

export async function listAll(
  store: ObjectStore,
  query: ListQuery,
): Promise<{ objects: ListedObject[]; keys: string[]; folders: string[]; pages: number }> {
  const objects: ListedObject[] = [];
  const folders: string[] = [];
  let cursor: string | undefined;
  for (let pages = 1; pages <= MAX_PAGES; pages++) {
    const page = await store.list({ ...query, cursor });
    objects.push(...page.objects);
    folders.push(...page.folders);
    cursor = page.cursor;
    if (cursor === undefined) return { objects, keys: objects.map(({ key }) => key), folders, pages };
  }
  throw new Error(`The listing did not end within ${MAX_PAGES} pages.`);
}
