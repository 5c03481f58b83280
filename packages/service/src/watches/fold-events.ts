import {
  displayFolder,
  type Folder,
  forEachConcurrently,
  type Log,
  messageOf,
  type ObjectLocation,
  type ObjectStore,
  type QueueMessage,
  StoreError,
} from '@baler/store';
import * as z from 'zod';
import { formDecoded, OBJECT_CREATED } from '../events/event-key.ts';
import type { StackParts } from '../stack/running-stack.ts';
import { activeWatches, type Watch } from '../stack/stored-watches.ts';
import { recordActivity } from './record-activity.ts';
import { exists, folderFinder } from './watched-files.ts';

/** Events that are folded at once. */
export const MAX_BATCH_EVENTS = 1000;
const FOLD_CONCURRENCY = 32;

const objectCreated = z.object({
  'detail-type': z.literal(OBJECT_CREATED),
  detail: z.object({ bucket: z.object({ name: z.string() }), object: z.object({ key: z.string() }) }),
});

/** The events of a batch that are about one folder. */
interface Group {
  readonly watch: Watch;
  readonly folder: Folder;
  readonly keys: Set<string>;
  readonly messages: QueueMessage[];
  /** Set if the folder is meant only under one reading of the keys: an object so read, and its other reading. */
  readonly doubt: { readonly object: ObjectLocation; readonly rival: ObjectLocation } | undefined;
}

/**
 * Notes a batch of S3 events in the records of their folders, with one read and one write for each folder.
 * Returns the ids of the messages that must come again. Throws if none could be noted.
 */
export async function foldEvents(
  stack: StackParts<'config' | 'state' | 'engine' | 'log'>,
  messages: readonly QueueMessage[],
): Promise<Set<string>> {
  const groups = groupByFolder(stack.log, await activeWatches(stack), messages);
  const unfolded = new Set<string>();
  await forEachConcurrently(groups, FOLD_CONCURRENCY, (group) =>
    foldGroup(stack, group).catch((error: unknown) => {
      for (const { id } of group.messages) unfolded.add(id);
      stack.log('error', 'could not note new files', {
        folder: displayFolder(group.folder),
        cause: messageOf(error),
      });
    }),
  );
  return unfolded;
}

function groupByFolder(
  log: Log,
  watches: readonly Watch[],
  messages: readonly QueueMessage[],
): Iterable<Group> {
  const finders = watches.map((watch) => ({ watch, folderOf: folderFinder(watch) }));
  const groups = new Map<string, Group>();
  for (const message of messages) {
    const raw = objectOf(message.body);
    if (!raw) {
      log('warn', 'message dropped', { message_id: message.id, reason: 'it is not an object event' });
      continue;
    }
    const decoded = { ...raw, key: formDecoded(raw.key) };
    for (const { watch, folderOf } of finders) {
      for (const { folder, doubt } of readingsOf(raw, decoded, folderOf)) {
        const name = JSON.stringify([folder, doubt !== undefined, doubt?.object === raw]);
        const group: Group = groups.get(name) ?? { watch, folder, doubt, keys: new Set(), messages: [] };
        groups.set(name, group);
        group.keys.add(raw.key);
        group.messages.push(message);
      }
    }
  }
  return groups.values();
}

/** AWS does not say whether these keys are raw or form-encoded. That matters only if the folder depends on it. */
function readingsOf(
  raw: ObjectLocation,
  decoded: ObjectLocation,
  folderOf: (object: ObjectLocation) => Folder | undefined,
): Pick<Group, 'folder' | 'doubt'>[] {
  const asRaw = folderOf(raw);
  const asDecoded = decoded.key === raw.key ? asRaw : folderOf(decoded);
  if (asRaw?.prefix === asDecoded?.prefix) return asRaw ? [{ folder: asRaw, doubt: undefined }] : [];
  return [
    ...(asRaw ? [{ folder: asRaw, doubt: { object: raw, rival: decoded } }] : []),
    ...(asDecoded ? [{ folder: asDecoded, doubt: { object: decoded, rival: raw } }] : []),
  ];
}

async function foldGroup(
  { engine: { store }, state }: StackParts<'engine' | 'state'>,
  { watch, folder, keys, messages, doubt }: Group,
): Promise<void> {
  // If S3 cannot settle it, both readings are kept: a folder that does not exist is never announced.
  if (doubt && !(await exists(store, doubt.object)) && (await isKnownToExist(store, doubt.rival))) return;
  const times = messages.map(({ sentMs }) => sentMs);
  await recordActivity(state, {
    watch,
    folder,
    files: keys.size,
    firstMs: Math.min(...times),
    lastMs: Math.max(...times),
  });
}

/** A key's other reading can lie outside the prefixes that the watcher may list. */
function isKnownToExist(store: ObjectStore, object: ObjectLocation): Promise<boolean> {
  return exists(store, object).catch((error: unknown) => {
    if (error instanceof StoreError && error.kind === 'access-denied') return false;
    throw error;
  });
}

function objectOf(body: string): ObjectLocation | undefined {
  try {
    const { bucket, object } = objectCreated.parse(JSON.parse(body)).detail;
    return { bucket: bucket.name, key: object.key };
  } catch {
    return undefined;
  }
}
