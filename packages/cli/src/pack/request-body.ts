import { fromPlainJson, type JsonValue, manifestJson } from '@baler/manifest';
import { MAX_METADATA_DEPTH, MAX_REQUEST_BYTES, parseRequestJson } from '@baler/pack';
import { parseJsonInput, quote } from '@baler/store';
import { UsageError } from '../command.ts';
import { readInput } from '../read-input.ts';
import { type CrateFlags, FIELD_OF_FLAG, type RequestFlags } from './request-flags.ts';

/** The queue message that a command line stands for. Numbers in it keep their exact value and kind. */
export async function buildRequestBody(folder: string | undefined, flags: RequestFlags): Promise<string> {
  if (flags.request !== undefined) {
    if (folder !== undefined) throw new UsageError('Give a folder or --request, not both.');
    return manifestJson(parseRequestJson(await readInput(flags.request, '--request', MAX_REQUEST_BYTES)));
  }
  return manifestJson(new Map([['source_prefix', sourcePrefixOf(folder)], ...(await requestFields(flags))]));
}

/** The request fields that the flags set. */
export async function requestFields(flags: RequestFlags): Promise<Map<string, JsonValue>> {
  const fields = new Map<string, JsonValue>();
  const values = new Map<string, unknown>(Object.entries(flags));
  for (const [flag, field] of Object.entries(FIELD_OF_FLAG)) {
    if (values.get(flag) !== undefined) fields.set(field, fromPlainJson(values.get(flag)));
  }
  if (flags.metadata !== undefined) fields.set('metadata', await readMetadata(flags.metadata));
  if ((flags.fileMetadata ?? flags.fileColumn) !== undefined)
    fields.set('file_metadata', fromPlainJson({ uri: flags.fileMetadata, columns: flags.fileColumn }));
  const crate = crateField(flags);
  if (crate) fields.set('crate', fromPlainJson(crate));
  return fields;
}

function crateField(flags: CrateFlags): object | undefined {
  const hasValue = (fields: object): boolean => Object.values(fields).some((value) => value !== undefined);
  const details = { name: flags.crateName, description: flags.crateDescription, license: flags.crateLicense };
  const create = flags.crateCreate || hasValue(details) ? details : undefined;
  const crate = {
    summary: flags.crateSummary,
    validate: flags.crateValidate,
    profile: flags.crateProfile,
    contents: flags.crateContents,
    create,
  };
  return hasValue(crate) ? crate : undefined;
}

/** In a message, "s3://b/runs/r1" means "runs/". Nobody who types it as an argument means that. */
function sourcePrefixOf(folder: string | undefined): string {
  if (folder === undefined) {
    throw new UsageError('Name a folder, such as s3://bucket/runs/r1, or give --request.');
  }
  if (/^\s*quilt\+/i.test(folder)) {
    throw new UsageError(
      `${quote(folder)} is a package already. Change it with "baler edit", or name a folder as s3://bucket/folder.`,
    );
  }
  if (!/^\s*s3:\/\//i.test(folder)) {
    throw new UsageError(`${quote(folder)} is not in S3. Upload it, and name it as s3://bucket/folder.`);
  }
  return folder.endsWith('/') ? folder : `${folder}/`;
}

async function readMetadata(argument: string): Promise<JsonValue> {
  if (/^s3:\/\//i.test(argument)) {
    throw new UsageError(`--metadata takes JSON or a local file. Use --metadata-uri for ${quote(argument)}.`);
  }
  const isText = /^\s*[{[]/.test(argument);
  return parseJsonInput(isText ? argument : await readInput(argument, '--metadata', MAX_REQUEST_BYTES), {
    subject: isText ? 'The value of --metadata' : `The metadata file ${quote(argument)}`,
    code: 'InvalidMetadata',
    maxDepth: MAX_METADATA_DEPTH,
  });
}
