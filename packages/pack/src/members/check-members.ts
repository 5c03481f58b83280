import {
  AbridgedList,
  displayFolder,
  displayObject,
  excerpt,
  forEachConcurrently,
  PackagingError,
} from '@baler/store';
import { type HashRow, objectOf } from '../hashes/hash-row.ts';
import type { Packing } from '../packing/packing.ts';
import { reachableBy } from './list-members.ts';
import type { Member, MemberList } from './members.ts';

const PROBE_CONCURRENCY = 32;

/** Fails the job if a member is not there, unless it would have been left out. No part of a list is published. */
export async function refuseMissingMembers(
  packing: Packing,
  { subject, code, members }: MemberList,
  files: AsyncIterable<HashRow>,
  isWanted: (logicalKey: string) => boolean,
): Promise<void> {
  const urisOf = ({ base, paths }: Member): string[] => paths.map((path) => displayFolder(base) + path);
  const unseen = new Set(members.flatMap(urisOf));
  for await (const file of files) {
    const uri = displayObject(objectOf(packing.target.folder, file));
    unseen.delete(uri);
    for (const { index } of uri.matchAll(/\//g)) unseen.delete(uri.slice(0, index + 1));
  }
  const isReachable = reachableBy(packing);
  const missing = new Set(
    members.filter((member) => {
      const { base, paths } = member;
      const path = paths[0]?.replace(/\/$/, '/_') ?? '';
      const isLeftOut = !isWanted(path) || !isReachable({ bucket: base.bucket, key: base.prefix + path });
      return !isLeftOut && urisOf(member).every((uri) => unseen.has(uri));
    }),
  );
  // A folder is there even if all that it holds is left out.
  const probe = async (member: Member): Promise<void> => {
    const { bucket, prefix } = member.base;
    for (const path of member.paths.filter((one) => one.endsWith('/'))) {
      const page = await packing.store.list({
        bucket,
        prefix: prefix + path,
        maxKeys: 1,
        signal: packing.signal,
      });
      if (page.objects.length > 0) missing.delete(member);
    }
  };
  await forEachConcurrently([...missing], PROBE_CONCURRENCY, probe, packing.signal);
  if (missing.size === 0) return;
  const named = AbridgedList.of(Array.from(missing, ({ id }) => excerpt(id)));
  throw new PackagingError(code, `${subject} lists what is not in S3: ${named}. Upload it, or exclude it.`);
}
