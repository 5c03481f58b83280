import {
  EMPTY_META,
  FormatError,
  isJsonArray,
  isJsonObject,
  type JsonObject,
  type JsonValue,
  manifestJson,
  parseJson,
} from '@baler/manifest';
import { MAX_METADATA_DEPTH } from '@baler/pack';
import { BACKFILL_FIELD } from '@baler/service';
import { PackagingError, parseJsonInput } from '@baler/store';
import * as z from 'zod';
import type { FolderForm } from './api-types.ts';
import { indentedJson } from './indented-json.ts';

const field = z.string().trim().default('');

export const folderForm: z.ZodType<FolderForm> = z.object({
  folder: z
    .string()
    .trim()
    .regex(/^s3:\/\/./i, 'write it as s3://bucket/folder/'),
  name: field,
  registry: field,
  message: field,
  metadata: field,
  include: field,
  exclude: field,
  workflow: field,
  allow_empty: field,
  others: field,
});

/** Blank is an empty object. `subject` begins a sentence. */
export function typedObject(text: string, subject: string): JsonObject {
  const input = { subject, code: 'InvalidMetadata', maxDepth: MAX_METADATA_DEPTH } as const;
  const value = text.trim() === '' ? EMPTY_META : parseJsonInput(text, input);
  if (isJsonObject(value)) return value;
  throw new PackagingError(
    'InvalidMetadata',
    `${subject} must be a JSON object, as in {"project": "LIVER"}.`,
  );
}

export function requestOfForm(form: FolderForm): string {
  const globs = (text: string): JsonValue =>
    text === '' ? '' : text.split('\n').flatMap((line) => line.trim() || []);
  const fields: [string, JsonValue][] = [
    // In a message, "s3://b/runs/r1" means "runs/". Nobody who types it into a form means that.
    ['source_prefix', form.folder.replace(/\/?$/, '/')],
    ['package_name', form.name],
    ['registry', form.registry],
    ['commit_message', form.message],
    ['workflow', form.workflow],
    ['include', globs(form.include)],
    ['exclude', globs(form.exclude)],
    ['metadata', form.metadata && typedObject(form.metadata, 'The metadata')],
    ['allow_empty', form.allow_empty && true],
  ];
  const others = typedObject(form.others, 'The other request fields');
  return manifestJson(
    new Map([['keep_edits', true], ...others, ...fields.filter(([, value]) => value !== '')]),
  );
}

/** The form that would send a job's request again. A value that was refused is shown as it was, to be mended. */
export function formOfRequest(body: string, folder: string | undefined): FolderForm {
  const rest = new Map(fieldsIn(body));
  const take = (name: string): string => {
    const value = rest.get(name) ?? '';
    rest.delete(name);
    const isLines = isJsonArray(value) && value.every((item) => typeof item === 'string');
    return typeof value === 'string' ? value : isLines ? value.join('\n') : indentedJson(value);
  };
  const sent = take('source_prefix');
  for (const name of ['keep_edits', BACKFILL_FIELD]) rest.delete(name);
  return {
    // A request may also name a file in its folder.
    folder: sent.endsWith('/') ? sent : (folder ?? sent),
    name: take('package_name'),
    registry: take('registry'),
    message: take('commit_message'),
    metadata: take('metadata'),
    include: take('include'),
    exclude: take('exclude'),
    workflow: take('workflow'),
    allow_empty: take('allow_empty') === 'true' ? 'on' : '',
    others: rest.size === 0 ? '' : indentedJson(rest),
  };
}

/** An event that gave no request has none. */
function fieldsIn(body: string): JsonObject {
  try {
    const json = parseJson(body, { lenient: true });
    return isJsonObject(json) && !json.has('detail-type') ? json : EMPTY_META;
  } catch (error) {
    if (error instanceof FormatError) return EMPTY_META;
    throw error;
  }
}
