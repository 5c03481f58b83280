import { hash } from 'node:crypto';
import type { OpenPackage } from '../read/open-package.ts';

/**
 * The folder that holds an install's files until they are whole. It is named for what is installed, so that installs
 * into one directory keep apart, but not for the revision, so that the next one takes over what the last one left.
 */
export function stagingName({ registry, name, path = '', selection }: OpenPackage): string {
  return `.baler-${hash('sha256', JSON.stringify([registry, name, path, selection.description])).slice(0, 32)}`;
}

/** Whether a file lies in such a folder, of whichever install. */
export function isStaged(logicalKey: string): boolean {
  return /^\.baler-[\da-f]{32}\//.test(logicalKey);
}
