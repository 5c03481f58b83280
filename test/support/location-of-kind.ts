import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { folderLocation, packageLocation } from '@baler/exchange';
import { directoryLocation } from '../../packages/exchange/src/crate-editor/directory-location.ts';
import { createLab } from './lab.ts';
import { temporaryDir } from './temporary-dir.ts';

export const URI = 'quilt+s3://lab-data#package=runs/r1';
export const FOLDER = { bucket: 'lab-data', prefix: 'runs/r1/' };

export async function packaged(files, request = {}) {
  const lab = createLab();
  lab.put(files);
  return { lab, first: await lab.pack(request), location: packageLocation(lab.engine, URI) };
}

export async function locationOfKind(kind, files) {
  const { lab, location } = await packaged(files);
  if (kind === 'package') return { lab, location };
  if (kind === 'folder') return { lab, location: folderLocation(lab.engine, FOLDER) };
  const dir = await temporaryDir();
  for (const [path, text] of Object.entries(files)) {
    await mkdir(join(dir, path, '..'), { recursive: true });
    await writeFile(join(dir, path), text);
  }
  return { lab, location: directoryLocation(dir) };
}
