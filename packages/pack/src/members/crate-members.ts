import type { JsonValue } from '@baler/manifest';
import { crateMembers, describedFiles, METADATA_FILE, packageFacts } from '@baler/ro-crate';
import { displayFolder } from '@baler/store';
import type { Packing } from '../packing/packing.ts';
import { orRefused, readListedCrate } from '../request/listed-crate.ts';
import type { MemberList } from './members.ts';

/** What a crate in Quilt's profile lists, and the crate itself. */
export async function membersOfCrate(packing: Packing): Promise<MemberList> {
  const { folder, name } = packing.target;
  const { crate, home, etag } = await readListedCrate(packing, folder, name);
  const listed = orRefused('CrateRejected', () => crateMembers(crate));
  return {
    subject: 'The crate',
    code: 'CrateRejected',
    uri: displayFolder(home) + METADATA_FILE,
    etag,
    members: [
      { id: METADATA_FILE, base: home, paths: [METADATA_FILE] },
      ...listed.map(({ id, base = home, path, versionId }) => ({ id, base, paths: [path], versionId })),
    ],
    metadata: new Map<string, JsonValue>([['package_name', name], ...packageFacts(crate)]),
    descriptions: new Map(
      Array.from(describedFiles(crate), ([{ base = home, path }, said]) => [
        displayFolder(base) + path,
        said,
      ]),
    ),
  };
}
