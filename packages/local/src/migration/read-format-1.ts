import { hash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { CHECKSUM_ALGORITHMS, type Content, type Description, type Part, type Upload } from '../disk/rows.ts';

/*
 * Format 1 keeps each object, and each part of an unfinished upload, as NAME.data beside NAME.meta.json:
 *
 *   buckets/BUCKET/.bucket.json      buckets/BUCKET/objects/(SHA-256 of the key)
 *   _multipart/UPLOAD/.upload.json   _multipart/UPLOAD/parts/(number)
 *
 * It wrote them in place, so a crash or a full disk may have left any of them short. Such a pair is not read.
 */

export const DATA = '.data';
export const META = '.meta.json';

const time = z.iso.datetime().transform(Date.parse);
const etag = z.string().transform((quoted) => quoted.replaceAll('"', ''));
const described = z.object({
  /** Format 1 took a NUL, which S3 does not. */
  key: z.string().refine((key) => !key.includes('\0')),
  metadata: z.record(z.string(), z.string()).default({}),
  contentType: z.string().optional(),
  contentLanguage: z.string().optional(),
  contentDisposition: z.string().optional(),
  contentEncoding: z.string().optional(),
  cacheControl: z.string().optional(),
  checksumAlgorithm: z.enum(CHECKSUM_ALGORITHMS).optional(),
});
const stored = { etag, lastModified: time, checksumValue: z.string().optional() };
const bucketFile = z.object({ creationDate: time });
const objectFile = described.extend({
  ...stored,
  contentLength: z.number(),
  parts: z.array(z.object({ offset: z.number(), length: z.number() })).optional(),
  partChecksums: z.array(z.string()).optional(),
});
const uploadFile = described.extend({ bucket: z.string(), initiated: time });
const partFile = z.object({ ...stored, partNumber: z.number() });

/** A body and its description. `path` lacks their endings, and `file` is the body's name from now on. */
export interface Pair {
  readonly path: string;
  readonly file: string;
}

export function namesIn(folder: string): string[] {
  return statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(folder) : [];
}

/** `owner` is the bucket or upload that has this folder. */
export function pairsIn(folder: string, owner: string): Pair[] {
  return namesIn(folder)
    .filter((name) => name.endsWith(META))
    .map((name) => name.slice(0, -META.length))
    .map((name) => ({ path: join(folder, name), file: hash('sha256', `${owner}/${name}`) }));
}

/** Undefined if the file is missing or damaged. One that cannot be read for another reason stops the migration. */
function read<Value>(path: string, schema: z.ZodType<Value>): Value | undefined {
  const text = sizeOf(path) === undefined ? '' : readFileSync(path, 'utf8');
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

function sizeOf(path: string): number | undefined {
  return statSync(path, { throwIfNoEntry: false })?.size;
}

export function readCreationMs(bucketFolder: string): number | undefined {
  return read(join(bucketFolder, '.bucket.json'), bucketFile)?.creationDate;
}

export function readObject({
  path,
  file,
}: Pair): { key: string; modifiedMs: number; content: Content } | undefined {
  const object = read(path + META, objectFile);
  if (!object || sizeOf(path + DATA) !== object.contentLength) return undefined;
  const {
    key,
    contentLength: size,
    checksumAlgorithm: algorithm,
    checksumValue: value,
    partChecksums,
  } = object;
  const extents = (object.parts ?? [{ offset: 0, length: size }]).map(({ offset, length }, index) => ({
    file,
    offset,
    size: length,
    checksum: partChecksums?.[index],
  }));
  const checksum = algorithm && value ? { algorithm, value } : undefined;
  return {
    key,
    modifiedMs: object.lastModified,
    content: { ...descriptionOf(object), etag: object.etag, size, extents, checksum },
  };
}

export function readUpload(folder: string): { bucket: string; key: string; upload: Upload } | undefined {
  const found = read(join(folder, '.upload.json'), uploadFile);
  if (!found) return undefined;
  const upload = {
    startedMs: found.initiated,
    description: descriptionOf(found),
    algorithm: found.checksumAlgorithm,
  };
  return { bucket: found.bucket, key: found.key, upload };
}

export function readPart({ path, file }: Pair): { partNumber: number; part: Part } | undefined {
  const [found, size] = [read(path + META, partFile), sizeOf(path + DATA)];
  if (!found || size === undefined) return undefined;
  const part = {
    file,
    size,
    etag: found.etag,
    checksum: found.checksumValue,
    modifiedMs: found.lastModified,
  };
  return { partNumber: found.partNumber, part };
}

function descriptionOf(object: z.infer<typeof described>): Description {
  const headers = Object.entries({
    'content-type': object.contentType,
    'content-language': object.contentLanguage,
    'content-disposition': object.contentDisposition,
    'content-encoding': object.contentEncoding,
    'cache-control': object.cacheControl,
  }).filter(([, value]) => value);
  const metadata = Object.entries(object.metadata).map(([name, value]) => [`x-amz-meta-${name}`, value]);
  return { headers: Object.fromEntries([...headers, ...metadata]) };
}
