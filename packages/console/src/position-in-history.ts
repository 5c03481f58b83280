import { pointedHash, type Revision, registryPointers, timeOf } from '@baler/registry';
import type { StoreContext } from '@baler/store';
import { pMapIterable } from 'p-map';
import type { PackageDetail } from './api-types.ts';

const MAX_POINTERS_SEARCHED = 500;
const POINTER_READ_CONCURRENCY = 16;

type Position = Pick<PackageDetail, 'tag' | 'time' | 'previous_hash'>;

/** A hash can be in a history twice. `tag` tells which is meant, and without it the newest is. */
export async function positionInHistory(
  context: StoreContext,
  revision: Revision,
  tag: string | undefined,
): Promise<Position> {
  const listed = await registryPointers(context, revision.registry, { prefix: `${revision.name}/` }).next();
  const seconds: readonly number[] = listed.done ? [] : listed.value.seconds;
  const pointers = pMapIterable(
    tag === undefined ? seconds.slice(0, MAX_POINTERS_SEARCHED) : [Number(tag)],
    async (second) => ({ second, topHash: await pointedHash(context, revision, second) }),
    { concurrency: POINTER_READ_CONCURRENCY },
  );
  for await (const { second, topHash } of pointers) {
    if (topHash !== revision.topHash) continue;
    const before = seconds.find((other) => other < second);
    const previous =
      before === undefined ? null : ((await pointedHash(context, revision, before)) ?? undefined);
    return { tag: String(second), time: timeOf(second), previous_hash: previous };
  }
  return {};
}
