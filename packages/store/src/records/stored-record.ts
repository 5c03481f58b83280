import type * as z from 'zod';
import { messageOf, PackagingError } from '../messages/errors.ts';
import { quote, shorten } from '../messages/wording.ts';
import { ifStill, retryConflicts } from '../objects/conflicts.ts';
import { readSmall } from '../objects/read-small.ts';
import type { StoreContext } from '../ports/engine.ts';
import { displayObject, type ObjectLocation, type ObjectStore } from '../ports/object-store.ts';
import { bulkProblem } from './json-bulk.ts';

/** One kind of JSON record that Baler keeps in a bucket. CONTRIBUTING.md says how one may change. */
export interface RecordFormat<Value> {
  /** For messages, such as "head record". */
  readonly what: string;
  readonly version: number;
  readonly maxBytes: number;
  readonly schema: z.ZodType<Value>;
  /** What to do about a damaged one. */
  readonly remedy: string;
}

export interface Stored<Value> {
  readonly value: Value;
  readonly etag: string;
  /** Top-level fields that a later release added. A rewrite keeps them. */
  readonly unknownFields?: Readonly<Record<string, unknown>> | undefined;
}

/** Throws `UnreadableRecord` for a damaged or newer record, so that no caller goes on to overwrite it. */
export async function readRecord<Value>(
  store: ObjectStore,
  location: ObjectLocation,
  format: RecordFormat<Value>,
  signal?: AbortSignal,
): Promise<Stored<Value> | undefined> {
  const found = await readSmall(store, location, format.maxBytes, format.what, signal);
  return found && { ...parseRecord(found.bytes, location, format), etag: found.info.etag };
}

/** Replaces exactly the record that was read, or creates it. Undefined means a conflict. */
export async function swapRecord<Value extends object>(
  store: ObjectStore,
  location: ObjectLocation,
  format: RecordFormat<Value>,
  previous: Omit<Stored<Value>, 'value'> | undefined,
  value: Value,
): Promise<Stored<Value> | undefined> {
  const condition = ifStill(previous);
  const unknownFields = previous?.unknownFields;
  const body = Buffer.from(`${JSON.stringify({ format: format.version, ...unknownFields, ...value })}\n`);
  if (body.length > format.maxBytes) {
    throw new PackagingError(
      'LimitExceeded',
      `The ${format.what} would be ${body.length} bytes, and the limit is ${format.maxBytes}. Make it smaller.`,
    );
  }
  const bulk = bulkProblem(body);
  if (bulk !== undefined)
    throw new PackagingError('LimitExceeded', `The new ${format.what} ${bulk}. Make it smaller.`);
  const outcome = await store.write(location, body, { condition, contentType: 'application/json' });
  return outcome.kind === 'written'
    ? { value, etag: outcome.etag, ...(unknownFields && { unknownFields }) }
    : undefined;
}

/** Applies `change` to the stored record, again if someone else got there first. So `change` must be safe to repeat. */
export function updateRecord<Value extends object>(
  context: StoreContext,
  location: ObjectLocation,
  format: RecordFormat<Value>,
  change: (stored: Value | undefined) => Value,
): Promise<Value> {
  return retryConflicts(context, location, async () => {
    const stored = await readRecord(context.store, location, format);
    const saved = await swapRecord(context.store, location, format, stored, change(stored?.value));
    return saved?.value ?? 'conflict';
  });
}

/** Everything that Baler stores in a format of its own begins with its version, as in `{"format":1`. */
export function leadingVersion(text: string): number | undefined {
  const version = /^\{"format":(\d{1,9})[,}]/.exec(text)?.[1];
  return version === undefined ? undefined : Number(version);
}

/** Unlike a damaged record, it is right for someone, so not even a cache may replace it. */
export class NewerRecord extends PackagingError {}

export function refuseNewer(what: string, location: ObjectLocation, found: number, known: number): void {
  if (found <= known) return;
  throw new NewerRecord(
    'UnreadableRecord',
    `${describe(what, location)} has format version ${found}, and this Baler reads up to ${known}. Upgrade Baler.`,
  );
}

function describe(what: string, location: ObjectLocation): string {
  return `The ${what} ${quote(displayObject(location))}`;
}

function parseRecord<Value>(
  bytes: Uint8Array,
  location: ObjectLocation,
  format: RecordFormat<Value>,
): Omit<Stored<Value>, 'etag'> {
  const subject = describe(format.what, location);
  const damaged = (cause: string): PackagingError =>
    new PackagingError('UnreadableRecord', `${subject} is damaged (${shorten(cause)}). ${format.remedy}`);

  const text = Buffer.from(bytes).toString('utf8');
  // Before anything else, since a newer format need not keep to this one's limits, or be JSON throughout.
  refuseNewer(format.what, location, leadingVersion(text) ?? 0, format.version);
  const bulk = bulkProblem(bytes);
  if (bulk !== undefined) throw new PackagingError('LimitExceeded', `${subject} ${bulk}. ${format.remedy}`);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw damaged(messageOf(error));
  }
  if (typeof json !== 'object' || json === null || !('format' in json) || typeof json.format !== 'number')
    throw damaged('it has no format version');
  refuseNewer(format.what, location, json.format, format.version);
  const parsed = format.schema.safeParse(json);
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    throw damaged(`${issue?.path.join('.')}: ${issue?.message}`);
  }
  const value = parsed.data;
  const unknown = Object.entries(json).filter(
    ([name]) => name !== 'format' && !Object.hasOwn(Object(value), name),
  );
  return unknown.length === 0 ? { value } : { value, unknownFields: Object.fromEntries(unknown) };
}
