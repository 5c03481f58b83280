import { hash } from 'node:crypto';
import type { ChunkedHashType } from '@baler/manifest';

/** `folder` is its URI. `listedFor` is the name of a package of listed files, which has an index of its own. */
export function hashIndexScope(type: ChunkedHashType, folder: string, listedFor?: string): string {
  return [type, listedFor ?? [], folder].flat().join(' ');
}

export function hashIndexPrefix(scope: string): string {
  return `.quilt/baler/hashes/${hash('sha256', scope)}/`;
}

/** Every index that a package of this folder can have had. Each holds the names of its files. */
export function hashIndexPrefixes(folder: string, name: string): string[] {
  return (['sha2-256-chunked', 'CRC64NVME'] as const).flatMap((type) =>
    [undefined, name].map((listedFor) => hashIndexPrefix(hashIndexScope(type, folder, listedFor))),
  );
}
