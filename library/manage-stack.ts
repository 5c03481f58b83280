import { isJsonObject } from '@baler/manifest';
import type { BackfillItem, Diagnosis, PendingFolder } from '@baler/service';
import {
  DEFAULT_JOBS_PER_SECOND,
  DEFAULT_PENDING_LISTED,
  MAX_JOBS_PER_SECOND,
  MIN_JOBS_PER_SECOND,
} from '@baler/service/limits';
import { PackagingError, quote, type Warning } from '@baler/store';
import type { PackRequest } from './make-packages.ts';
import { checkRange, onStack, requestJson, type StackOptions, streamingOnStack } from './on-stack.ts';

/** The request fields that suit any folder. */
export type FolderFields = Omit<PackRequest, 'source_prefix' | 'package_name'>;

/** Some sources have more settings than these. */
export interface SourceSettings {
  readonly enabled?: boolean | undefined;
  readonly include_prefixes?: readonly string[] | undefined;
  readonly ignore_prefixes?: readonly string[] | undefined;
  readonly settle_seconds?: number | undefined;
  readonly defaults?: FolderFields | undefined;
  readonly [setting: string]: unknown;
}

export interface WatchSettings {
  /** As in `s3://bucket/instrument/`. */
  readonly prefix: string;
  readonly depth?: number | undefined;
  readonly quiet_seconds?: number | undefined;
  readonly sentinel?: string | undefined;
  readonly max_files?: number | undefined;
  readonly max_wait_seconds?: number | undefined;
  readonly ignore?: readonly string[] | undefined;
  readonly announce_only?: boolean | undefined;
  readonly defaults?: FolderFields | undefined;
}

export interface Watch extends WatchSettings {
  readonly id: string;
  /** In the construct, so that only a deployment changes it. */
  readonly declared: boolean;
  readonly added_at?: string;
  /** Why it does nothing. */
  readonly inactive?: string | undefined;
  /** From `watches`. */
  readonly pending?: readonly PendingFolder[];
  /** From `addWatch` and `setWatch`. */
  readonly warnings?: readonly Warning[];
  /** From `removeWatch`: the folders that were pending. */
  readonly dropped?: readonly string[];
}

export interface ChangeOptions extends StackOptions {
  /** Settings and request fields to remove. */
  readonly unset?: readonly string[] | undefined;
}

export interface BackfillOptions extends StackOptions {
  /** How many leading parts of a key, from the bucket's root, make a folder. */
  readonly depth?: number | undefined;
  /** Takes the folders that hold an RO-Crate instead. */
  readonly crate?: boolean | undefined;
  readonly fields?: FolderFields | undefined;
  readonly dryRun?: boolean | undefined;
  /** Jobs to queue each second at most. The default is 5. */
  readonly rate?: number | undefined;
}

/** Checks a stack and its buckets. */
export function doctor(options: StackOptions = {}): Promise<Diagnosis> {
  return onStack(options, (stack, { examineStack }) => examineStack(stack));
}

/** The settings in effect, by the name of each source. */
export function sources(options: StackOptions = {}): Promise<Readonly<Record<string, SourceSettings>>> {
  return onStack(options, (stack, { readSources }) => readSources(stack));
}

/** Changes the settings that are given, and returns all of the source's. */
export function setSource(
  source: string,
  changes: SourceSettings,
  options: StackOptions & { readonly onWarning?: ((warning: Warning) => void) | undefined } = {},
): Promise<SourceSettings> {
  return onStack(options, async (stack, { changeSource, prefixWarnings, SOURCE_NAMES, toPlainSettings }) => {
    const name = oneOf(SOURCE_NAMES, source, 'a source');
    const settings = (await changeSource(stack, name, toPlainSettings(requestJson(changes))))[name];
    for (const warning of prefixWarnings(settings)) options.onWarning?.(warning);
    return settings;
  });
}

/** Lets these settings follow the construct again. */
export function resetSource(
  source: string,
  settings: readonly string[],
  options: StackOptions = {},
): Promise<SourceSettings> {
  return onStack(options, async (stack, code) => {
    const name = oneOf(code.SOURCE_NAMES, source, 'a source');
    const known = Object.keys(code.SOURCES[name].changes.shape);
    const names = settings.map((setting) => oneOf(known, setting, `a setting of ${name}`));
    return (await code.resetSource(stack, name, names))[name];
  });
}

/** Each watch with the folders that it is waiting on, of which there are `limit` in all at most. */
export function watches(
  options: StackOptions & { readonly limit?: number | undefined } = {},
): Promise<Watch[]> {
  return onStack(options, async (stack, { watchesWithPending }) => {
    const limit = checkRange('limit', options.limit ?? DEFAULT_PENDING_LISTED, 0);
    return (await watchesWithPending(stack, limit)).watches;
  });
}

export function addWatch(settings: WatchSettings, options: StackOptions = {}): Promise<Watch> {
  return onStack(options, (stack, code) => code.addWatch(stack, code.toPlainSettings(requestJson(settings))));
}

/** Changes the settings and request fields that are given, and keeps the pending folders. */
export function setWatch(
  prefix: string,
  changes: Omit<WatchSettings, 'prefix'>,
  options: ChangeOptions = {},
): Promise<Watch> {
  return onStack(options, (stack, code) =>
    code.changeWatch(stack, prefix, code.toPlainSettings(requestJson(changes)), options.unset),
  );
}

/** Its pending folders are dropped, and its packages stay. */
export function removeWatch(prefix: string, options: StackOptions = {}): Promise<Watch> {
  return onStack(options, (stack, code) => code.removeWatch(stack, prefix));
}

/** Queues the existing folders that have no package. They are queued only as the result is iterated. */
export function backfill(prefix: string, options: BackfillOptions): AsyncIterable<BackfillItem> {
  const { dryRun = false, rate = DEFAULT_JOBS_PER_SECOND, signal } = options;
  return streamingOnStack(options, (stack, code) => {
    const fields = requestJson(options.fields ?? {});
    if (!isJsonObject(fields) || fields.has('source_prefix') || fields.has('package_name')) {
      throw new PackagingError(
        'InvalidRequest',
        'Give "fields" an object of request fields, without "source_prefix" and "package_name".',
      );
    }
    const jobsPerSecond = checkRange('rate', rate, MIN_JOBS_PER_SECOND, MAX_JOBS_PER_SECOND);
    return code.backfill(stack, {
      ...code.backfillScope(prefix, options),
      fields,
      dryRun,
      jobsPerSecond,
      signal,
    });
  });
}

function oneOf<Name extends string>(known: readonly Name[], given: string, what: string): Name {
  const found = known.find((name) => name === given);
  if (found) return found;
  throw new PackagingError(
    'InvalidRequest',
    `${quote(given)} is not ${what}. Choose from ${known.join(', ')}.`,
  );
}
