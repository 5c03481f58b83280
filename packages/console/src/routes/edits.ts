import { EMPTY_META, type JsonObject, type JsonValue, manifestJson } from '@baler/manifest';
import { metadataOf, type Revision, readHeader, resolveOwnRevision, resolvePackage } from '@baler/registry';
import { refuseOverwrite, sendRequest } from '@baler/service';
import { type Engine, PackagingError } from '@baler/store';
import { Hono } from 'hono';
import * as z from 'zod';
import type { Sent } from '../api-types.ts';
import { type ConsoleContext, readerFor } from '../console-context.ts';
import { typedObject } from '../folder-form.ts';
import { bodyOf } from '../inputs.ts';

/** `uri` is the revision whose metadata was shown, and `metadata` the whole of it as it was typed. */
const editBody = z.object({ uri: z.string(), metadata: z.string(), message: z.string().trim().default('') });

export function editRoutes(context: ConsoleContext): Hono {
  return new Hono().post('/package/edit', async (c) => {
    const { uri, metadata, message } = await bodyOf(c, editBody);
    const engine = readerFor(context, c);
    const shown = await resolveOwnRevision(engine, uri);
    const { name: author } = c.var.user;
    const request = new Map<string, JsonValue>([
      ['registry', shown.registry],
      ['package_name', shown.name],
      ['commit_message', `${message || 'Edit the metadata'}${author ? ` (by ${author})` : ''}`],
      ['edit', await editTo(engine, shown, typedObject(metadata, 'The metadata'))],
    ]);
    const { jobId, warnings } = await sendRequest(context.stack, manifestJson(request));
    return c.json({ job_id: jobId, warnings } satisfies Sent);
  });
}

/** Only the keys that differ from those shown, so that what someone else has done meanwhile stays. */
async function editTo(engine: Engine, shown: Revision, wanted: JsonObject): Promise<JsonObject> {
  const latest = await resolvePackage(engine, { registry: shown.registry, name: shown.name });
  const textsIn = async (revision: Revision): Promise<Record<string, string>> =>
    textsOf(metadataOf(await readHeader(engine, revision)) ?? EMPTY_META);
  const [before, now, after] = [await textsIn(shown), await textsIn(latest), textsOf(wanted)];
  const changed = Object.keys({ ...before, ...after }).filter((key) => before[key] !== after[key]);
  if (changed.length === 0)
    throw new PackagingError('InvalidRequest', 'The metadata is as it was. Change something, or cancel.');
  refuseOverwrite(Object.fromEntries(changed.map((key) => [key, before[key]])), now, after);
  return new Map<string, JsonValue>([
    ['set', new Map([...wanted].filter(([key]) => changed.includes(key)))],
    ['unset', changed.filter((key) => !wanted.has(key))],
    // The check above holds only for this revision, so the job fails if another lands first.
    ['parent', latest.topHash],
  ]);
}

function textsOf(metadata: JsonObject): Record<string, string> {
  return Object.fromEntries(Array.from(metadata, ([key, value]) => [key, manifestJson(value)]));
}
