import {
  addWatch,
  changeWatch,
  depthOf,
  folderAt,
  type PendingFolder,
  removeWatch,
  type Watch,
} from '@baler/service';
import { formatCount, quote } from '@baler/store';
import { watchesWithPending } from '@baler/wiring';
import { asWrongCall, type Invocation, type Verdict } from '../command.ts';
import type { RequestFlags } from '../pack/request-flags.ts';
import { openStack } from '../stack/open-stack.ts';
import { defaultsOf, refuseNoChange } from '../stack/setting-flags.ts';
import type { StackFlags, UnsetFlags } from '../stack/stack-flags.ts';

export interface WatchFlags extends StackFlags, RequestFlags, UnsetFlags {
  readonly depth?: number;
  readonly quiet?: number;
  readonly sentinel?: string;
  readonly maxFiles?: number;
  readonly maxWait?: number;
  readonly ignore?: readonly string[];
  readonly announceOnly?: boolean;
}

export interface WatchListFlags extends StackFlags {
  readonly limit: number;
}

async function settingsOf(flags: WatchFlags): Promise<object> {
  return {
    depth: flags.depth,
    quiet_seconds: flags.quiet,
    sentinel: flags.sentinel,
    max_files: flags.maxFiles,
    max_wait_seconds: flags.maxWait,
    ignore: flags.ignore,
    announce_only: flags.announceOnly,
    defaults: await defaultsOf(flags),
  };
}

export async function runWatchAdd(
  prefix: string,
  flags: WatchFlags,
  { output }: Invocation,
): Promise<Verdict> {
  const settings = { prefix, ...(await settingsOf(flags)) };
  const watch = await addWatch(await openStack(flags, output), settings).catch(asWrongCall);
  output.warnings(watch.warnings);
  await output.result(watch, [
    ...describeWatch(watch),
    'To package the folders that are already there, use "baler backfill".',
  ]);
  return 'ok';
}

export async function runWatchSet(
  prefix: string,
  flags: WatchFlags,
  { output }: Invocation,
): Promise<Verdict> {
  const changes = refuseNoChange(await settingsOf(flags), flags);
  const watch = await changeWatch(await openStack(flags, output), prefix, changes, flags.unset).catch(
    asWrongCall,
  );
  output.warnings(watch.warnings);
  await output.result(watch, describeWatch(watch));
  return 'ok';
}

export async function runWatchList(flags: WatchListFlags, { output }: Invocation): Promise<Verdict> {
  const { watches, more } = await watchesWithPending(await openStack(flags, output), flags.limit);
  const lines = watches.flatMap((watch) => [
    ...describeWatch(watch),
    ...watch.pending.map((folder) => `  pending: ${describePending(watch, folder)}`),
  ]);
  await output.result(
    watches,
    lines.length > 0 ? lines : ['There are no watches. "baler watch add" makes one.'],
  );
  if (more) output.note('More folders are pending. Raise --limit to see them.');
  return 'ok';
}

export async function runWatchRemove(
  prefix: string,
  flags: StackFlags,
  { output }: Invocation,
): Promise<Verdict> {
  const watch = await removeWatch(await openStack(flags, output), prefix).catch(asWrongCall);
  await output.result(watch, [
    `Removed the watch on ${watch.prefix}. Its packages stay.`,
    ...watch.dropped.map((folder) => `  dropped: ${folder} was pending, and will not be packaged`),
  ]);
  return 'ok';
}

function describeWatch(watch: Watch): string[] {
  const { sentinel, max_files, max_wait_seconds, ignore, defaults } = watch;
  const ready = [
    `${watch.quiet_seconds} s of quiet`,
    ...(max_files === undefined ? [] : [formatCount(max_files, 'new file')]),
    ...(max_wait_seconds === undefined ? [] : [`${max_wait_seconds} s in all`]),
  ].join(' or ');
  const action = watch.announce_only ? 'announces' : 'packages';
  const isOneFolder = depthOf(folderAt(watch.prefix).prefix) === watch.depth;
  const what = isOneFolder
    ? `the whole prefix as one folder (depth ${watch.depth})`
    : `each folder at depth ${watch.depth}`;
  const gate = sentinel === undefined ? '' : `, once it holds ${quote(sentinel)}`;
  return [
    `${watch.prefix}${watch.declared ? ' (declared in the construct)' : ''}`,
    `  ${action} ${what} after ${ready}${gate}`,
    ...(ignore.length > 0 ? [`  ignores ${ignore.map(quote).join(', ')}`] : []),
    ...(Object.keys(defaults).length > 0 ? [`  with ${JSON.stringify(defaults)}`] : []),
    ...(watch.inactive === undefined ? [] : [`  inactive: ${watch.inactive}`]),
  ];
}

function describePending({ sentinel = '' }: Watch, pending: PendingFolder): string {
  const { folder, waiting_for, due_at, last_activity_at } = pending;
  if (waiting_for === 'sentinel')
    return `${folder} has no ${quote(sentinel)}, and its last file came at ${last_activity_at}`;
  if (waiting_for === 'loop-test')
    return `${folder} is held until ${due_at} or its next file, to rule out a loop`;
  return `${folder} is due at ${due_at}, unless more files come`;
}
