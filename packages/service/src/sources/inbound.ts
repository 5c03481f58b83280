import { FormatError, isJsonObject, parseJson, toPlainJson } from '@baler/manifest';
import {
  type ErrorCode,
  excerpt,
  type Folder,
  MAX_MESSAGE_BYTES,
  type ObjectRef,
  PackagingError,
  REGISTRY_PREFIX,
} from '@baler/store';
import { z } from 'zod';
import type { Trigger } from '../jobs/job-record.ts';
import { isCrateFile } from './rules.ts';

const RESUME_FIELD = 'baler_job';
export const MAX_EVENT_TEXT_CHARS = 2048;

/** A message that begins a job. */
export type Opening = { readonly trigger: Trigger } & (
  | { readonly kind: 'request' }
  | { readonly kind: 'omics' | 'objects-ready'; readonly folder: Folder }
  | { readonly kind: 'ro-crate'; readonly file: ObjectRef }
  | { readonly kind: 'refused'; readonly error: PackagingError }
);

export type Inbound =
  | Opening
  | { readonly kind: 'resume'; readonly jobId: string }
  /** A known event that asks for nothing, and gets no job. */
  | { readonly kind: 'noise'; readonly reason: string };

const text = z.string().max(MAX_EVENT_TEXT_CHARS);
/** Descriptive fields never stop a run from being packaged. */
const label = z
  .union([text, z.number().transform(String)])
  .optional()
  .catch(undefined);

const envelope = z.object({ id: label, source: text, 'detail-type': text, detail: z.unknown().optional() });
const omicsStatus = z.object({ status: text });
const omicsRun = z.object({
  runOutputUri: text.regex(/^s3:\/\/[^/]+\/.+/s, 'must name a folder, as in s3://bucket/runs/1234567'),
  arn: label,
  runId: label,
  runName: label,
  workflowId: label,
  workflowName: label,
});
const objectCreated = z.object({
  bucket: z.object({ name: text.min(1) }),
  object: z.object({ key: text.min(1), 'version-id': label }),
});
const objectsReady = z.object({ bucket: text.min(1), prefix: text });

type Envelope = z.infer<typeof envelope>;

/** The message with which the sweeper, or a retry, queues a job again under its own id. */
export function resumeMessage(jobId: string): string {
  return JSON.stringify({ [RESUME_FIELD]: jobId });
}

/** Says what a queue message is. Anything that is not an event counts as a request, to be refused as one. */
export function readInbound(body: string): Inbound {
  if (Buffer.byteLength(body) > MAX_MESSAGE_BYTES) {
    const message = `The message is over ${MAX_MESSAGE_BYTES} bytes. Move the bulk of it into a file in the folder.`;
    return refused({ type: 'message' }, message, 'LimitExceeded');
  }
  const json = parseObject(body);
  if (json === undefined || 'source_prefix' in json) return { kind: 'request', trigger: { type: 'message' } };
  const { [RESUME_FIELD]: jobId, Event: testEvent } = json;
  if (typeof jobId === 'string') return { kind: 'resume', jobId };
  if (testEvent === 's3:TestEvent') return { kind: 'noise', reason: "it is S3's test event" };
  if ('Records' in json || 'TopicArn' in json) {
    const message =
      'This is an S3 or SNS notification, which Baler does not read. Send a request, or use an EventBridge rule.';
    return refused({ type: 'event' }, message);
  }
  if (!('detail-type' in json)) return { kind: 'request', trigger: { type: 'message' } };
  return withDetail(envelope, json, { type: 'event' }, readEvent);
}

function parseObject(body: string): Record<string, unknown> | undefined {
  try {
    const json = parseJson(body, { lenient: true });
    return isJsonObject(json) ? z.record(z.string(), z.unknown()).parse(toPlainJson(json)) : undefined;
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

function readEvent(event: Envelope): Inbound {
  const { source, 'detail-type': type, id } = event;
  if (source === 'aws.omics') return readOmics(event);
  if (source === 'aws.s3') return readS3(event);
  if (type === 'package-objects-ready') {
    const trigger: Trigger = { type: 'objects-ready', event_id: id, event_source: source };
    return withDetail(objectsReady, event.detail, trigger, ({ bucket, prefix }) => ({
      kind: 'objects-ready',
      trigger,
      folder: asFolder(bucket, prefix),
    }));
  }
  return refused(
    { type: 'event', event_id: id, event_source: source },
    `Baler does not know the event ${excerpt(type)} from ${excerpt(source)}. ` +
      'Give the rule an input transformer that makes a request of it, as in {"source_prefix": "s3://bucket/folder/"}.',
  );
}

function readOmics({ id, 'detail-type': type, detail }: Envelope): Inbound {
  if (type !== 'Run Status Change') return { kind: 'noise', reason: 'it is not about a whole run' };
  const trigger: Trigger = { type: 'omics', event_id: id };
  return withDetail(omicsStatus, detail, trigger, ({ status }) => {
    if (status !== 'COMPLETED') return { kind: 'noise', reason: 'the run has not completed' };
    return withDetail(omicsRun, detail, trigger, (run) => {
      const [bucket = '', ...path] = run.runOutputUri.slice('s3://'.length).split('/');
      const fields = {
        run_id: run.runId ?? run.arn?.split(':run/')[1],
        run_name: run.runName,
        workflow_id: run.workflowId,
        workflow_name: run.workflowName,
      };
      const given = Object.entries(fields).filter(
        (field): field is [string, string] => field[1] !== undefined,
      );
      return {
        kind: 'omics',
        trigger: { ...trigger, run: Object.fromEntries(given) },
        folder: asFolder(bucket, path.join('/')),
      };
    });
  });
}

function readS3({ id, 'detail-type': type, detail }: Envelope): Inbound {
  if (type !== 'Object Created') return { kind: 'noise', reason: 'no object was created' };
  const trigger: Trigger = { type: 'ro-crate', event_id: id };
  return withDetail(objectCreated, detail, trigger, ({ bucket, object }) => {
    if (object.key.startsWith(REGISTRY_PREFIX))
      return { kind: 'noise', reason: 'the object is in a registry' };
    if (!isCrateFile(object.key)) {
      return { kind: 'noise', reason: "the object is not a crate's metadata file or workbook" };
    }
    return {
      kind: 'ro-crate',
      trigger,
      file: { bucket: bucket.name, key: object.key, versionId: object['version-id'] },
    };
  });
}

/** Events name folders with no final slash. Dropping the last component, as a request does, would take the siblings too. */
function asFolder(bucket: string, path: string): Folder {
  return { bucket, prefix: path === '' || path.endsWith('/') ? path : `${path}/` };
}

function withDetail<Detail>(
  schema: z.ZodType<Detail>,
  value: unknown,
  trigger: Trigger,
  read: (detail: Detail) => Inbound,
): Inbound {
  const parsed = schema.safeParse(value ?? {}, {
    error: (issue) => (issue.input === undefined ? 'is missing' : undefined),
  });
  if (parsed.success) return read(parsed.data);
  const faults = parsed.error.issues.map(({ path, message }) => `"${path.join('.') || 'detail'}" ${message}`);
  return refused(
    trigger,
    `The event cannot be used: ${faults.join('; ')}. Send a request for the folder instead.`,
    parsed.error.issues.every(({ code }) => code === 'too_big') ? 'LimitExceeded' : 'InvalidRequest',
  );
}

function refused(trigger: Trigger, message: string, code: ErrorCode = 'InvalidRequest'): Opening {
  return { kind: 'refused', trigger, error: new PackagingError(code, message) };
}
