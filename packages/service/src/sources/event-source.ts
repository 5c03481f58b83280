import type { JsonValue } from '@baler/manifest';
import {
  type Folder,
  type Log,
  type ObjectLocation,
  type ObjectRef,
  PackagingError,
  type StoreContext,
  type Warning,
} from '@baler/store';
import * as z from 'zod';
import type { EventRule } from '../events/event-router.ts';
import { MAX_SETTLE_SECONDS } from '../limits.ts';
import { type RequestDefaults, requestDefaults } from './request-defaults.ts';
import type { Trigger } from './trigger.ts';

const MAX_EVENT_TEXT_CHARS = 2048;
const MAX_PREFIXES = 100;
/** Logs and reports land after the event that says a run has finished. */
const DEFAULT_SETTLE_SECONDS = 60;

/** All that Baler knows about one kind of event that it packages on. `all-sources.ts` lists them. */
export interface EventSource<Settings extends SourceSettings = SourceSettings> {
  /** For people: the source's name, what it does, and what began one of its jobs. */
  readonly wording: { readonly title: string; readonly does: string; readonly trigger: string };
  /** The `source` field of its events. */
  readonly emitter: string;
  rule(buckets: readonly string[] | 'all'): EventRule;
  /** The settings that can be changed, and their values until they are. */
  readonly changes: typeof sourceChanges;
  readonly builtIn: Settings;
  /** The key of a package's metadata that this source owns. Jobs of the other sources leave it as it is. */
  readonly metadataKey: string;
  /** What its jobs put under that key, unless the request itself sees to that. */
  metadata?(trigger: Trigger): JsonValue;
  /** The keys of a trigger's `run`. A recipe uses them as in `{omics.run_name}`. */
  readonly values: readonly string[];
  /** Which of the breaker's spans counts its revisions. */
  readonly breakerSpan: 'minutes' | 'crate_minutes';
  /** Throws a PackagingError for an event that is damaged. */
  read(detailType: string, detail: unknown): Sighting | Noise;
  /** The folder that a sighting means, where only the bucket can tell. */
  locate?(context: StoreContext, sighting: Sighting, log: Log): Promise<Folder>;
  /** What to package for that folder, and with which request fields. It is asked again once the folder has settled. */
  choose(context: StoreContext, folder: Folder, settings: Settings, scene: Scene): Promise<Choice>;
  /** Whether the folder, as it is now, is of the kind that this source packages. */
  recognises(context: StoreContext, folder: Folder): Promise<boolean>;
}

/** What a source may know beyond its own settings. */
export interface Scene {
  readonly run?: Trigger['run'];
  /** Whether a HealthOmics run that wrote to this folder would be packaged. */
  packagesRunIn(folder: Folder): boolean;
}

/** What an event says. */
export interface Sighting {
  readonly kind: 'sighting';
  readonly folder: Folder;
  /** The object that the event is about. */
  readonly file?: ObjectRef;
  readonly run?: Trigger['run'];
}

/** A known event that asks for nothing, and gets no job. */
export interface Noise {
  readonly kind: 'noise';
  readonly reason: string;
}

export interface Chosen {
  readonly kind: 'chosen';
  readonly folder: Folder;
  readonly defaults: RequestDefaults;
  /** What the source asks for where neither its defaults nor a recipe says otherwise. */
  readonly implied?: RequestDefaults | undefined;
  /** For a run that shares its folder: the summary that lists its files, and the folder that it would have had alone. */
  readonly ownFiles?: { readonly listedIn: ObjectLocation; readonly folder: Folder };
  /** Set if the package is not the run's alone. It then gets none of the run's values, and `cause` says why. */
  readonly disclaimer?: Warning & { readonly cause: string };
}

export type Choice = Chosen | { readonly kind: 'ignored'; readonly reason: string };

const prefixes = z
  .array(z.string().regex(/^s3:\/\/[^/]+(\/.*)?$/s, 'must look like s3://bucket/prefix/'))
  .max(MAX_PREFIXES);

/** What an administrator or the construct has said about one source. Anything unsaid follows the layer below. */
export const sourceChanges = z
  .strictObject({
    enabled: z.boolean(),
    /** Only folders under one of these. Empty means everywhere. */
    include_prefixes: prefixes,
    ignore_prefixes: prefixes,
    settle_seconds: z.int().min(0).max(MAX_SETTLE_SECONDS),
    defaults: requestDefaults,
  })
  .partial();

export type SourceSettings = Required<z.infer<typeof sourceChanges>>;

export const BUILT_IN_SETTINGS: SourceSettings = {
  enabled: false,
  include_prefixes: [],
  ignore_prefixes: [],
  settle_seconds: DEFAULT_SETTLE_SECONDS,
  defaults: {},
};

export const eventText = z.string().max(MAX_EVENT_TEXT_CHARS);
/** Descriptive fields never stop a run from being packaged. */
export const eventLabel = z
  .union([eventText, z.number().transform(String)])
  .optional()
  .catch(undefined);

export function parseEventPart<Part>(schema: z.ZodType<Part>, value: unknown): Part {
  const parsed = schema.safeParse(value ?? {}, {
    error: (issue) => (issue.input === undefined ? 'is missing' : undefined),
  });
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map(({ path, message }) => `"${path.join('.') || 'detail'}" ${message}`);
  throw new PackagingError(
    parsed.error.issues.every(({ code }) => code === 'too_big') ? 'LimitExceeded' : 'InvalidRequest',
    `The event cannot be used: ${faults.join('; ')}. Send a request for the folder instead.`,
  );
}

/** Events name folders with no final slash. Dropping the last component, as a request does, would take the siblings too. */
export function eventFolder(bucket: string, path: string): Folder {
  return { bucket, prefix: path === '' || path.endsWith('/') ? path : `${path}/` };
}

export async function holds(
  { store, signal }: StoreContext,
  { bucket, prefix }: Folder,
  name: string,
): Promise<boolean> {
  return (await store.head({ bucket, key: prefix + name }, { signal })) !== undefined;
}
