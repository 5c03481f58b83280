import { isJsonObject, type JsonValue } from '@baler/manifest';
import { type PackagingRequest, requestFromJson } from '@baler/pack';
import * as z from 'zod';
import type { EventRule } from '../events/event-router.ts';
import type { EventSource } from './event-source.ts';
import { omicsSource } from './omics.ts';
import { storedDefaults } from './request-defaults.ts';
import { crateSource } from './ro-crate.ts';
import { isFromWatch, type Trigger } from './trigger.ts';

/** Rules, settings, admission, the breaker, the commands and the console all follow this table. */
export const SOURCES = { omics: omicsSource, 'ro-crate': crateSource };

export type SourceName = keyof typeof SOURCES;
export type Sources = { readonly [Name in SourceName]: (typeof SOURCES)[Name]['builtIn'] };
export type AllSourceChanges = { readonly [Name in SourceName]?: Partial<Sources[Name]> | undefined };

export const SOURCE_NAMES = Object.keys(SOURCES) as SourceName[];

/** What a recipe can use beside its pattern's parts. */
export const SOURCE_VALUES = Object.values<EventSource>(SOURCES).flatMap(({ metadataKey, values }) =>
  values.map((value) => `${metadataKey}.${value}`),
);

const OTHER_TRIGGERS: Readonly<Record<string, string>> = {
  message: 'Queue message',
  'objects-ready': 'Upload ended',
  event: 'Event',
};

export function bySource<Value>(
  make: (source: EventSource, name: SourceName) => Value,
): Record<SourceName, Value> {
  const pairs = SOURCE_NAMES.map((name) => [name, make(SOURCES[name], name)]);
  return Object.fromEntries(pairs);
}

export const allSourceChanges = z.strictObject(bySource(({ changes }) => changes)).partial();

/**
 * As they are read back. Settings and sources that a later release added are kept. Defaults were checked when
 * they were set, perhaps by a release that knows more request fields.
 */
export const storedSourceChanges: z.ZodType<AllSourceChanges> = z
  .looseObject(bySource(({ changes }) => changes.extend({ defaults: storedDefaults }).partial().loose()))
  .partial();

/** The rules stay on whatever the toggles say, so that no redeploy can undo a toggle. */
export function sourceRules(buckets: readonly string[] | 'all'): EventRule[] {
  return Object.values(SOURCES).map((source) => source.rule(buckets));
}

export function sourceBehind({ type }: Trigger): EventSource | undefined {
  const name = SOURCE_NAMES.find((known) => known === type);
  return name && SOURCES[name];
}

/** Those of `SOURCE_VALUES` that the trigger has. */
export function valuesOf(trigger: Trigger): Map<string, string> {
  const key = sourceBehind(trigger)?.metadataKey;
  return new Map(Object.entries(trigger.run ?? {}).map(([name, value]) => [`${key}.${name}`, value]));
}

export function triggerName(trigger: Trigger): string {
  return sourceBehind(trigger)?.wording.trigger ?? OTHER_TRIGGERS[trigger.type] ?? trigger.type;
}

/**
 * One run can fire several sources, so each owns one metadata key and keeps the others'. A watch, and any request
 * that keeps edits, keeps them all.
 */
function withTrigger(request: PackagingRequest, trigger: Trigger): PackagingRequest {
  const own = sourceBehind(trigger);
  if (!own && !isFromWatch(trigger) && !request.keepEdits) return request;
  const others = Object.values<EventSource>(SOURCES).filter((source) => source !== own);
  return {
    ...request,
    keptMetadataKeys: others.map(({ metadataKey }) => metadataKey),
    ...(own?.metadata && { addedMetadata: new Map([[own.metadataKey, own.metadata(trigger)]]) }),
  };
}

export function isEvent(trigger: Trigger): boolean {
  return sourceBehind(trigger) !== undefined || trigger.type === 'objects-ready';
}

/** The request that a job's JSON stands for. One that an event gave is automatic. */
export function requestBehind(json: JsonValue, trigger: Trigger): PackagingRequest {
  const isAutomatic = isJsonObject(json) && isEvent(trigger);
  return withTrigger(requestFromJson(isAutomatic ? new Map([...json, ['automatic', true]]) : json), trigger);
}
