import { stat } from 'node:fs/promises';
import { byLogicalKey, diskErrorCode } from '@baler/registry';
import { CrateError } from '@baler/ro-crate';
import { ExternalSort, messageOf, quote, type Scratch } from '@baler/store';
import {
  badMember,
  type Contents,
  limitCheck,
  type Member,
  maxUnpackedBytes,
  refuseOutside,
  type UnpackLimits,
} from './members.ts';
import { readZip } from './read-zip.ts';

const TAR = /\.tar$/i;
const GZIPPED_TAR = /\.(?:tar\.gz|tgz)$/i;

/**
 * Lists a tar, if the name says so, or else a zip. The members are in manifest order, and can be iterated more than
 * once. If they are all in one folder, that is taken for the top.
 */
export async function openArchive(path: string, scratch: Scratch, limits: UnpackLimits): Promise<Contents> {
  let archive: Contents | undefined;
  try {
    const maxBytes = maxUnpackedBytes(limits, (await stat(path)).size);
    archive = await read(path, maxBytes);
    const sorted = new ExternalSort<Member>(byLogicalKey, scratch);
    await sorted.addAll(checked(archive.members, limitCheck({ ...limits, maxBytes })));
    const top = await findTop(sorted);
    return { ...archive, members: { [Symbol.asyncIterator]: () => membersUnder(top, sorted) } };
  } catch (cause) {
    await archive?.close();
    if (cause instanceof CrateError || diskErrorCode(cause)) throw cause;
    const kind = TAR.test(path) || GZIPPED_TAR.test(path) ? 'tar' : 'zip';
    const message = `${quote(path)} cannot be read as a ${kind}: ${messageOf(cause)}\nName an archive that is whole, or the unpacked directory.`;
    throw new CrateError('unreadable', message, { cause });
  }
}

async function read(path: string, maxBytes: number): Promise<Contents> {
  if (TAR.test(path)) return (await import('./read-tar.ts')).readTar(path);
  if (GZIPPED_TAR.test(path)) return (await import('./read-tar.ts')).readGzippedTar(path, maxBytes);
  return readZip(path);
}

async function* checked(
  members: AsyncIterable<Member>,
  count: (size: number) => void,
): AsyncGenerator<Member> {
  for await (const member of members) {
    count(member.size);
    refuseOutside(member.logicalKey);
    yield member;
  }
}

/** Empty, or ends in "/". */
async function findTop(sorted: AsyncIterable<Member>): Promise<string> {
  let previous: string | undefined;
  let onlyFolder: string | undefined;
  for await (const { logicalKey: name } of sorted) {
    // Whatever lies under a name sorts straight after it.
    if (previous !== undefined && `${name}/`.startsWith(`${previous}/`) && !previous.endsWith('/'))
      throw badMember(previous, 'is there twice');
    const folder = name.slice(0, name.indexOf('/') + 1);
    onlyFolder = onlyFolder === undefined || onlyFolder === folder ? folder : '';
    previous = name;
  }
  return onlyFolder ?? '';
}

async function* membersUnder(top: string, sorted: AsyncIterable<Member>): AsyncGenerator<Member> {
  for await (const member of sorted)
    if (member.logicalKey !== top) yield { ...member, logicalKey: member.logicalKey.slice(top.length) };
}
