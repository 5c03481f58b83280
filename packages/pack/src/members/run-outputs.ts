import { unescape as percentDecoded } from 'node:querystring';
import { isJsonArray, isJsonObject, type JsonValue } from '@baler/manifest';
import {
  displayFolder,
  displayObject,
  type ObjectLocation,
  PackagingError,
  parseJsonInput,
  quote,
  readSmall,
} from '@baler/store';
import type { Packing } from '../packing/packing.ts';
import { MAX_METADATA_DEPTH } from '../request/header-limits.ts';
import type { MemberList } from './members.ts';

const MAX_OUTPUTS_BYTES = 32 * 1024 ** 2;

/**
 * The files of one run in a folder that runs share. WDL gives each as a URI and CWL as an object's `location`, at any
 * depth. Neither reliably marks a directory, and only CWL escapes a name, so every reading is allowed.
 */
export async function runOutputs(
  { store, signal, target: { folder } }: Packing,
  location: ObjectLocation,
): Promise<MemberList> {
  const uri = displayObject(location);
  const subject = `The run's summary ${quote(uri)}`;
  const file = await readSmall(store, location, MAX_OUTPUTS_BYTES, 'summary of a run', signal);
  if (!file)
    throw new PackagingError('NoSuchPath', `${subject} has been deleted. Restore it, and retry the job.`);
  const json = parseJsonInput(file.bytes, { subject, code: 'InvalidRequest', maxDepth: MAX_METADATA_DEPTH });
  const start = displayFolder(folder);
  // A workflow can also pass on the URI of an input, or of the folder itself, as text.
  const ids = [...new Set(textsIn(json))].filter((text) => text.startsWith(start) && text !== start);
  const members = ids.map((id) => {
    const path = id.slice(start.length).replace(/\/$/, '');
    const spellings = [...new Set([path, percentDecoded(path)])];
    return { id, base: folder, paths: spellings.flatMap((spelling) => [spelling, `${spelling}/`]) };
  });
  return { subject, code: 'NoSuchPath', uri, etag: file.info.etag, members };
}

function* textsIn(value: JsonValue): Generator<string> {
  if (typeof value === 'string') yield value;
  else if (isJsonArray(value) || isJsonObject(value)) for (const item of value.values()) yield* textsIn(item);
}
