import * as z from 'zod';

/** Holds the stack's own records, which are rewritten too often to keep their versions. */
export const STATE_BUCKET = 'baler-state';
export const CHECKSUM_ALGORITHMS = ['CRC32', 'CRC32C', 'CRC64NVME', 'SHA1', 'SHA256'] as const;

const algorithm = z.enum(CHECKSUM_ALGORITHMS);
const texts = z.record(z.string(), z.string());

export const bucketRow = z.object({
  createdMs: z.number(),
  /** Absent if the bucket was never versioned. */
  versioning: z.enum(['Enabled', 'Suspended']).optional(),
  objectLock: z.boolean().optional(),
  /** Only a name to give back. Absent for us-east-1. */
  region: z.string().optional(),
});

/** A stretch of a body file. Each part of a multipart upload is one, so completing the upload copies nothing. */
const extent = z.object({
  file: z.string().regex(/^\w[\w.-]*$/),
  offset: z.number().optional(),
  size: z.number(),
  /** Of a part, by its upload's algorithm. */
  checksum: z.string().optional(),
});

/** What a writer says about an object. */
const description = z.object({
  /** Given back on every read: the content type and its like, and the user's metadata. */
  headers: texts,
  legalHold: z.boolean().optional(),
});

const content = description.extend({
  /** Without quotes. That of a multipart upload ends in its number of parts. */
  etag: z.string(),
  size: z.number(),
  extents: z.array(extent),
  /** A composite value ends in the number of parts too. */
  checksum: z.object({ algorithm, value: z.string() }).optional(),
});

export const versionRow = z.object({
  id: z.string(),
  modifiedMs: z.number(),
  /** Absent from a delete marker. */
  content: content.optional(),
});

export const uploadRow = z.object({ startedMs: z.number(), description, algorithm: algorithm.optional() });

export const partRow = extent.extend({ etag: z.string(), modifiedMs: z.number() });

export const queueRow = z.object({ createdMs: z.number(), attributes: texts });

export const messageAttributes = z.record(
  z.string(),
  z.object({
    DataType: z.string().regex(/^(?:String|Number|Binary)(?:\.|$)/),
    StringValue: z.string().optional(),
    BinaryValue: z.string().optional(),
  }),
);

export const messageRow = z.object({
  id: z.string(),
  body: z.string(),
  sentMs: z.number(),
  delayedUntilMs: z.number().optional(),
  attributes: messageAttributes.optional(),
  /** Of a dead letter: the queue that it came from, and how often it was received there. */
  source: z.object({ queue: z.string(), receiveCount: z.number() }).optional(),
});

export type ChecksumAlgorithm = z.infer<typeof algorithm>;
export type Bucket = z.infer<typeof bucketRow>;
export type Extent = z.infer<typeof extent>;
export type Description = z.infer<typeof description>;
export type Content = z.infer<typeof content>;
export type Version = z.infer<typeof versionRow>;
export type Upload = z.infer<typeof uploadRow>;
export type Part = z.infer<typeof partRow>;
export type Message = z.infer<typeof messageRow>;
