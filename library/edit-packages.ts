import { sharedAwsEngine } from '@baler/aws/s3';
import { manifestJson } from '@baler/manifest';
import {
  editNow,
  type FailedResult,
  type JobResult,
  type EditRequest as ParsedEdit,
  type PreviewResult,
  parseEdit,
  placeOf,
  previewEdit as previewParsed,
} from '@baler/pack';
import { orFailure, type PackOptions } from './make-packages.ts';
import { requestJson } from './on-stack.ts';

/** The fields of an edit's queue message. Only in a call of `edit` can a source be a file's bytes. */
export interface EditRequest<Source = string | Uint8Array> {
  readonly registry: string;
  readonly package_name: string;
  readonly commit_message?: string | undefined;
  readonly workflow?: string | undefined;
  readonly edit: {
    /** Whole numbers and bigints are stored as integers. For a float such as `1.0`, pass the request as text. */
    readonly set?: Readonly<Record<string, unknown>> | undefined;
    readonly unset?: readonly string[] | undefined;
    /** By logical key: the URI of an object, of a folder or of a package. */
    readonly add?: Readonly<Record<string, Source>> | undefined;
    readonly drop?: readonly string[] | undefined;
    readonly file_metadata?:
      | { readonly uri: string; readonly columns?: readonly string[] | undefined }
      | undefined;
    readonly forget?: readonly string[] | undefined;
    readonly parent?: string | undefined;
    readonly create?: boolean | undefined;
  };
}

/** Makes one revision from the latest. An edit that is refused is returned as status `failed`, and changes nothing. */
export async function edit(request: EditRequest | string, options: PackOptions = {}): Promise<JobResult> {
  const parsed = orFailure(() => parse(request));
  if ('error' in parsed) return parsed;
  const { signal, onProgress } = options;
  return editNow(parsed, sharedAwsEngine(), { signal, onProgress });
}

/** Checks an edit as `edit` would, but hashes and writes nothing. */
export async function previewEdit(
  request: EditRequest | string,
  options: Pick<PackOptions, 'signal'> = {},
): Promise<PreviewResult | FailedResult> {
  const parsed = orFailure(() => parse(request));
  if ('error' in parsed) return parsed;
  return previewParsed(parsed, sharedAwsEngine(), options.signal);
}

function parse(request: EditRequest | string): ParsedEdit {
  if (typeof request === 'string') return parseEdit(request);
  const sources = Object.entries(request.edit?.add ?? {});
  const files = sources.flatMap(([key, bytes]) =>
    bytes instanceof Uint8Array ? { key: placeOf(key), source: { kind: 'bytes' as const, bytes } } : [],
  );
  const add = Object.fromEntries(sources.filter(([, source]) => !(source instanceof Uint8Array)));
  const message = files.length > 0 ? { ...request, edit: { ...request.edit, add } } : request;
  const parsed = parseEdit(manifestJson(requestJson(message)));
  return { ...parsed, add: [...parsed.add, ...files] };
}
