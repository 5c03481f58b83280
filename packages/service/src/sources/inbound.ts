import { isJsonObject, type JsonObject, type JsonValue, toPlainJson } from '@baler/manifest';
import {
  type EditRequest,
  type Order,
  orderFromJson,
  type PackagingRequest,
  parseRequestJson,
} from '@baler/pack';
import { asPermanent, excerpt, type Folder, MAX_MESSAGE_BYTES, PackagingError } from '@baler/store';
import * as z from 'zod';
import { SOURCE_NAMES, SOURCES, type SourceName } from './all-sources.ts';
import {
  eventFolder,
  eventLabel,
  eventText,
  type Noise,
  parseEventPart,
  type Sighting,
} from './event-source.ts';
import { OBJECTS_READY, type Trigger } from './trigger.ts';

const RESUME_FIELD = 'baler_job';
/** Marks a request of `backfill` that is not `automatic`, because a person gave its metadata. */
export const BACKFILL_FIELD = 'baler_backfill';
/** Marks a request of `selftest` that is run as a large job, however small its folder is. */
export const FAN_OUT_FIELD = 'baler_fan_out';

/** A request that someone sent. */
export interface Message {
  readonly kind: 'request';
  readonly json: JsonObject;
  readonly request: PackagingRequest;
  readonly isBackfill: boolean;
  readonly fansOut?: boolean;
}

/** A message that begins a job. */
export type Opening = { readonly trigger: Trigger } & (
  | Message
  | { readonly kind: 'edit'; readonly edit: EditRequest }
  | { readonly kind: 'objects-ready'; readonly folder: Folder }
  | (Sighting & { readonly source: SourceName })
  | { readonly kind: 'refused'; readonly error: PackagingError }
);

export type Inbound = Opening | Noise | { readonly kind: 'resume'; readonly jobId: string };

const envelope = z.object({
  id: eventLabel,
  source: eventText,
  'detail-type': eventText,
  detail: z.unknown().optional(),
});
const objectsReady = z.object({ bucket: eventText.min(1), prefix: eventText });

/** The message with which the sweeper, or a retry, queues a job again under its own id. */
export function resumeMessage(jobId: string): string {
  return JSON.stringify({ [RESUME_FIELD]: jobId });
}

/** Parses a queue message and says what it is. Anything that is not an event is taken, or refused, as a request. */
export function readInbound(body: string): Inbound {
  return orRefused({ type: 'message' }, (trigger) => {
    if (Buffer.byteLength(body) > MAX_MESSAGE_BYTES) {
      throw new PackagingError(
        'LimitExceeded',
        `The message is over ${MAX_MESSAGE_BYTES} bytes. Move the bulk of it into a file in the folder.`,
      );
    }
    const json = parseRequestJson(body);
    const other = isJsonObject(json) && !json.has('source_prefix') ? readOther(json) : undefined;
    return other ?? { ...readMessage(json), trigger };
  });
}

/** The search for the text spares every other message a second parse. */
export function asksToFanOut(body: string): boolean {
  const inbound = body.includes(FAN_OUT_FIELD) ? readInbound(body) : undefined;
  return inbound?.kind === 'request' && inbound.fansOut === true;
}

function readMessage(sent: JsonValue): Message | Extract<Order, { kind: 'edit' }> {
  const json = new Map(isJsonObject(sent) ? sent : []);
  const isBackfill = json.delete(BACKFILL_FIELD);
  const fansOut = json.delete(FAN_OUT_FIELD);
  const order = orderFromJson(isBackfill || fansOut ? json : sent);
  return order.kind === 'edit' ? order : { ...order, json, isBackfill, fansOut };
}

function readOther(json: JsonObject): Inbound | undefined {
  const jobId = json.get(RESUME_FIELD);
  if (typeof jobId === 'string') return { kind: 'resume', jobId };
  if (json.get('Event') === 's3:TestEvent') return { kind: 'noise', reason: "it is S3's test event" };
  if (json.has('Records') || json.has('TopicArn')) {
    const message =
      'This is an S3 or SNS notification, which Baler does not read. Send a request, or use an EventBridge rule.';
    return refused({ type: 'event' }, message);
  }
  if (!json.has('detail-type')) return undefined;
  return orRefused({ type: 'event' }, () => readEvent(parseEventPart(envelope, toPlainJson(json))));
}

function readEvent({ id, source: emitter, 'detail-type': type, detail }: z.infer<typeof envelope>): Inbound {
  const source = SOURCE_NAMES.find((name) => SOURCES[name].emitter === emitter);
  if (source) {
    return orRefused({ type: source, event_id: id }, (trigger) => {
      const said = SOURCES[source].read(type, detail);
      return said.kind === 'noise' ? said : { ...said, source, trigger: { ...trigger, run: said.run } };
    });
  }
  if (type === OBJECTS_READY) {
    return orRefused({ type: 'objects-ready', event_id: id, event_source: emitter }, (trigger) => {
      const { bucket, prefix } = parseEventPart(objectsReady, detail);
      return { kind: 'objects-ready', trigger, folder: eventFolder(bucket, prefix) };
    });
  }
  return refused(
    { type: 'event', event_id: id, event_source: emitter },
    `Baler does not know the event ${excerpt(type)} from ${excerpt(emitter)}. ` +
      'Give the rule an input transformer that makes a request of it, as in {"source_prefix": "s3://bucket/folder/"}.',
  );
}

/** A message that cannot be used still gets a job, which is where its sender looks for the reason. */
function orRefused(trigger: Trigger, read: (trigger: Trigger) => Inbound): Inbound {
  try {
    return read(trigger);
  } catch (error) {
    const refusal = asPermanent(error);
    if (!refusal) throw error;
    return { kind: 'refused', trigger, error: refusal };
  }
}

function refused(trigger: Trigger, message: string): Opening {
  return { kind: 'refused', trigger, error: new PackagingError('InvalidRequest', message) };
}
