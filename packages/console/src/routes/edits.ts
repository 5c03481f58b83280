import { EMPTY_META, type JsonValue, manifestJson } from '@baler/manifest';
import { metadataOf, readHeader, resolveOwnRevision } from '@baler/registry';
import { sendRequest } from '@baler/service';
import { PackagingError } from '@baler/store';
import { Hono } from 'hono';
import * as z from 'zod';
import type { Sent } from '../api-types.ts';
import { type ConsoleContext, readerFor } from '../console-context.ts';
import { typedObject } from '../folder-form.ts';
import { bodyOf } from '../inputs.ts';

/** `uri` is the revision whose metadata was shown, and `metadata` the whole of it as it was typed. */
const editBody = z.object({ uri: z.string(), metadata: z.string(), message: z.string().trim().default('') });

/** Only the keys that differ are sent, so an edit that someone else has made meanwhile to another key stays. */
export function editRoutes(context: ConsoleContext): Hono {
  return new Hono().post('/package/edit', async (c) => {
    const { uri, metadata, message } = await bodyOf(c, editBody);
    const engine = readerFor(context, c);
    const revision = await resolveOwnRevision(engine, uri);
    const before = metadataOf(await readHeader(engine, revision)) ?? EMPTY_META;
    const after = typedObject(metadata, 'The metadata');
    const set = [...after].filter(
      ([key, value]) => !before.has(key) || manifestJson(before.get(key) ?? null) !== manifestJson(value),
    );
    const unset = [...before.keys()].filter((key) => !after.has(key));
    if (set.length + unset.length === 0)
      throw new PackagingError('InvalidRequest', 'The metadata is as it was. Change something, or cancel.');
    const { name: author } = c.var.user;
    const edit = new Map<string, JsonValue>([
      ['registry', revision.registry],
      ['package_name', revision.name],
      ['commit_message', `${message || 'Edit the metadata'}${author ? ` (by ${author})` : ''}`],
      [
        'edit',
        new Map<string, JsonValue>([
          ['set', new Map(set)],
          ['unset', unset],
        ]),
      ],
    ]);
    const { jobId, warnings } = await sendRequest(context.stack, manifestJson(edit));
    return c.json({ job_id: jobId, warnings } satisfies Sent);
  });
}
