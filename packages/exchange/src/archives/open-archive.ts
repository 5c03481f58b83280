import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { byLogicalKey, diskErrorCode } from '@baler/registry';
import { CrateError } from '@baler/ro-crate';
import { ExternalSort, messageOf, quote, readUpTo, type Scratch } from '@baler/store';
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

const TAR_MARK = { start: 257, end: 262 } as const;

interface ArchiveLimits extends UnpackLimits {
  /** The members' sizes then count for nothing. A gzipped tar is unpacked whole, so the limit still holds for it. */
  readonly isReadInPart?: true;
}

type Kind = 'zip' | 'tar' | 'gzipped tar';

/**
 * Lists a zip, a tar or a gzipped tar. The members are in manifest order, and can be iterated more than
 * once. If they are all in one folder, that is taken for the top.
 */
export async function openArchive(path: string, scratch: Scratch, limits: ArchiveLimits): Promise<Contents> {
  const kind = await kindOf(path);
  let archive: Contents | undefined;
  try {
    const maxBytes = maxUnpackedBytes(limits, (await stat(path)).size);
    archive = await read(path, kind, maxBytes);
    const sorted = new ExternalSort<Member>(byLogicalKey, scratch);
    await sorted.addAll(
      checked(
        archive.members,
        limitCheck({ ...limits, maxBytes: limits.isReadInPart ? undefined : maxBytes }),
      ),
    );
    const top = await findTop(sorted);
    return { ...archive, members: { [Symbol.asyncIterator]: () => membersUnder(top, sorted) } };
  } catch (cause) {
    await archive?.close();
    if (cause instanceof CrateError || diskErrorCode(cause)) throw cause;
    const message = `${quote(path)} cannot be read as a ${kind}: ${messageOf(cause)}\nName an archive that is whole, or the unpacked directory.`;
    throw new CrateError('unreadable', message, { cause });
  }
}

async function kindOf(path: string): Promise<Kind> {
  const start = (await readUpTo(createReadStream(path), TAR_MARK.end)).toString('latin1');
  if (start.startsWith('\x1f\x8b')) return 'gzipped tar';
  return start.slice(TAR_MARK.start, TAR_MARK.end) === 'ustar' && !start.startsWith('PK\x03') ? 'tar' : 'zip';
}

async function read(path: string, kind: Kind, maxBytes: number): Promise<Contents> {
  if (kind === 'zip') return readZip(path);
  const { readGzippedTar, readTar } = await import('./read-tar.ts');
  return kind === 'tar' ? readTar(path) : readGzippedTar(path, maxBytes);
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
