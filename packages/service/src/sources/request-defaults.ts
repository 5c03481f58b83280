import { fromPlainJson, isJsonObject, type JsonObject } from '@baler/manifest';
import { folderUri, requestFromJson } from '@baler/pack';
import { type Folder, messageOf } from '@baler/store';
import * as z from 'zod';

const PER_FOLDER_FIELDS = ['source_prefix', 'package_name'];
const SAMPLE_FOLDER: Folder = { bucket: 'bucket', prefix: 'folder/' };

export type RequestDefaults = Readonly<Record<string, unknown>>;

export const storedDefaults = z.record(z.string(), z.unknown());

/** Request fields that a source adds to every job. Checked when they are set, not when a run finishes. */
export const requestDefaults: z.ZodType<RequestDefaults> = storedDefaults.superRefine((defaults, context) => {
  const message = problemOf(defaults);
  if (message !== undefined) context.addIssue({ code: 'custom', message });
});

/** The bucket that checked defaults name as the registry, however they spell it. */
export function defaultRegistry(defaults: RequestDefaults): string | undefined {
  return requestFromJson(requestFor(SAMPLE_FOLDER, defaults)).registry;
}

/** The globs of checked defaults' `exclude`. */
export function defaultExclusions({ exclude }: RequestDefaults): readonly string[] {
  return requestFromJson(requestFor(SAMPLE_FOLDER, { exclude: exclude ?? null })).exclude;
}

/** The request that packages `folder`. */
export function requestFor(folder: Folder, defaults: RequestDefaults): JsonObject {
  return new Map([['source_prefix', folderUri(folder)], ...fieldsOf(defaults)]);
}

export function fieldsOf(defaults: RequestDefaults): JsonObject {
  const fields = fromPlainJson(defaults);
  return isJsonObject(fields) ? fields : new Map();
}

function problemOf(defaults: RequestDefaults): string | undefined {
  const perFolder = PER_FOLDER_FIELDS.find((field) => field in defaults);
  if (perFolder !== undefined) return `"${perFolder}" differs for each folder, so it cannot be a default.`;
  try {
    return requestFromJson(requestFor(SAMPLE_FOLDER, defaults)).warnings[0]?.message.replace(
      ' and was ignored',
      '',
    );
  } catch (error) {
    return messageOf(error);
  }
}
