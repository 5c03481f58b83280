import type { StateBucket } from '@baler/service';
import { type RecordFormat, randomToken } from '@baler/store';
import pMap from 'p-map';
import * as z from 'zod';
import type { Change, Paged } from './api-types.ts';

const PREFIX = 'changes/';
const CHANGES_PER_PAGE = 20;
const LAST_MS = 9_999_999_999_999;

const CHANGE_FORMAT: RecordFormat<Change> = {
  what: 'record of a change in the console',
  version: 1,
  maxBytes: 64 * 1024,
  schema: z.object({
    time: z.iso.datetime(),
    by: z.string(),
    subject: z.string(),
    route: z.string(),
    sent: z.string(),
    job_id: z.string().optional(),
  }),
  remedy: 'Delete it. The log of the console has the same.',
};

export async function recordChange(state: StateBucket, change: Change): Promise<void> {
  const newestFirst = `${LAST_MS - Date.parse(change.time)}`.padStart(13, '0');
  await state.swap(
    `${PREFIX}${newestFirst}=${randomToken(state.clock)}.json`,
    CHANGE_FORMAT,
    undefined,
    change,
  );
}

export async function listChanges(state: StateBucket, cursor?: string): Promise<Paged<Change>> {
  const page = await state.page({
    prefix: PREFIX,
    startAfter: cursor && PREFIX + cursor,
    maxKeys: CHANGES_PER_PAGE,
  });
  const stored = await pMap(page.objects, ({ key }) => state.read(key, CHANGE_FORMAT));
  return {
    items: stored.flatMap((record) => record?.value ?? []),
    cursor: page.cursor && page.objects.at(-1)?.key.slice(PREFIX.length),
  };
}
