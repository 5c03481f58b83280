import { hash } from 'node:crypto';
import type { OpenPackage } from '../read/open-package.ts';

/**
 * The folder that holds an install's files until they are whole. It is named for what is installed, so that installs
 * of different packages into one directory keep apart. Revisions share it, so that one takes over what another left.
 */
export function stagingName({ registry, name, path = '', selection }: OpenPackage): string {
  return `.baler-${hash('sha256', JSON.stringify([registry, name, path, selection.description])).slice(0, 32)}`;
}

/** The folder of that kind in which a file lies, of whichever install. */
export function stagingOf(logicalKey: string): string | undefined {
  return /^\.baler-[\da-f]{32}\//.exec(logicalKey)?.[0];
}
