import { StorageClassTally, wakingWarnings } from '@baler/pack';
import { type BackfillItem, backfill, isQueueable } from '@baler/service';
import { asPermanent, formatBytes, formatCount, formatInteger, quote } from '@baler/store';
import { backfillScope } from '@baler/wiring';
import { checkArgument, type Invocation, type Verdict } from '../command.ts';
import { describeClasses } from '../pack/describe-classes.ts';
import { requestFields } from '../pack/request-body.ts';
import type { RequestFlags } from '../pack/request-flags.ts';
import { openStack } from '../stack/open-stack.ts';
import type { StackFlags } from '../stack/stack-flags.ts';

const NAME_IT = 'Send it with "baler send --name".';

export interface BackfillFlags extends StackFlags, RequestFlags {
  readonly depth?: number;
  readonly crate?: true;
  readonly dryRun?: true;
  readonly rate: number;
}

export async function runBackfill(
  prefix: string,
  flags: BackfillFlags,
  { output, signal }: Invocation,
): Promise<Verdict> {
  const { root, by } = checkArgument(() => backfillScope(prefix, flags));
  const fields = await requestFields(flags);
  const stack = await openStack(flags, output);
  const dryRun = flags.dryRun === true;
  const totals = { queued: 0, bytes: 0, packaged: 0, leftOut: 0 };
  const classes = new StorageClassTally();
  const onPackaged = (): void => {
    totals.packaged += 1;
  };
  async function* counted(): AsyncGenerator<BackfillItem> {
    const options = { root, by, fields, dryRun, jobsPerSecond: flags.rate, signal, onPackaged };
    for await (const item of backfill(stack, options)) {
      totals[isQueueable(item) ? 'queued' : 'leftOut'] += 1;
      if (isQueueable(item)) {
        totals.bytes += item.bytes;
        for (const [name, bytes] of Object.entries(item.bytes_by_storage_class)) classes.add(name, bytes);
      }
      yield item;
    }
  }
  await output.list(counted(), describeItem).catch((error: unknown) => {
    throw asPermanent(error) ?? error;
  });
  const size = [formatBytes(totals.bytes), ...describeClasses(': ', classes.totals())].join('');
  output.note(
    `${dryRun ? 'Would queue' : 'Queued'} ${formatCount(totals.queued, 'folder')} (${size}). ` +
      `Already packaged: ${formatInteger(totals.packaged)}. ` +
      `Left out for a name collision, a bad name or a missing sentinel: ${formatInteger(totals.leftOut)}.`,
  );
  output.warnings(wakingWarnings(classes.totals()));
  return 'ok';
}

function describeItem(item: BackfillItem): string {
  const { source_prefix, name, entries, bytes } = item;
  return [
    source_prefix,
    name,
    `${formatCount(entries, 'file')}, ${formatBytes(bytes)}`,
    ...describeClasses('', item.bytes_by_storage_class),
    ...remarkOn(item),
  ].join('  ');
}

function remarkOn({ collides_with, missing_sentinel, invalid_name, job_id }: BackfillItem): string[] {
  if (collides_with !== undefined)
    return [`left out: NameCollision with ${quote(collides_with)}. ${NAME_IT}`];
  if (invalid_name !== undefined) return [`left out: its name ${invalid_name}. ${NAME_IT}`];
  if (missing_sentinel !== undefined) return [`left out: it has no ${quote(missing_sentinel)} yet`];
  return job_id === undefined ? [] : [`job ${job_id}`];
}
