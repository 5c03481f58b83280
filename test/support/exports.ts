import { createHash } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import {
  type ExportFormat,
  saveExport,
  startExport,
  type UnpackLimits,
  unpackBag,
  verifyBag,
  withBag,
} from '@baler/exchange';
import { withPackage } from '@baler/registry';
import type { Engine } from '@baler/store';
import yauzl from 'yauzl';
import type { ExportOutput } from '../../packages/exchange/src/export/save-export.ts';
import { createLab, type LabOptions } from './lab.ts';
import { settled, URI } from './packaged.ts';

export type Files = Record<string, string | Uint8Array>;

export async function packed(files: Files, options?: LabOptions) {
  const lab = createLab(options);
  lab.put(files);
  const { top_hash } = await lab.pack({ allow_empty: true });
  return { ...lab, topHash: top_hash, stem: `runs-r1-${top_hash.slice(0, 12)}` };
}

export function exported(reader: Engine, format: ExportFormat, uri = URI) {
  return withPackage(reader, uri, async (pkg) => buffer((await startExport(reader, pkg, format)).body));
}

export function save(reader: Engine, output: ExportOutput, format: ExportFormat = 'zip', force = false) {
  return withPackage(reader, URI, (pkg) => saveExport(reader, pkg, output, { format, force }));
}

/** Every member, with its bytes as Latin-1. */
export async function unzipped(bytes: Buffer) {
  const zip = await yauzl.fromBufferPromise(bytes);
  const files: Record<string, string> = {};
  for await (const entry of zip.eachEntry())
    files[entry.fileName] = (await buffer(await zip.openReadStreamPromise(entry))).toString('latin1');
  return files;
}

export function hex(algorithm: string, content: string | Uint8Array) {
  return createHash(algorithm).update(content).digest('hex');
}

/** A valid bag with no tag manifest. */
export function bagOf(payload: Record<string, string>, version = '1.0'): Record<string, string> {
  const files = Object.entries(payload).map(([path, text]) => [`data/${path}`, text]);
  return {
    'bagit.txt': `BagIt-Version: ${version}\nTag-File-Character-Encoding: UTF-8\n`,
    'manifest-md5.txt': files.map(([path, text]) => `${hex('md5', text)}  ${path}\n`).join(''),
    ...Object.fromEntries(files),
  };
}

export async function writeFiles(dir: string, files: Files) {
  for (const [path, content] of Object.entries(files)) {
    await mkdir(dirname(join(dir, path)), { recursive: true });
    await writeFile(join(dir, path), content);
  }
  return dir;
}

export function verified(path: string, limits: UnpackLimits = {}) {
  const { engine } = createLab({ runRows: 3 });
  return withBag(engine, path, limits, async (bag) => settled(await verifyBag(engine, bag)));
}

export function unpacked(path: string, dir: string) {
  const { engine } = createLab();
  return withBag(engine, path, {}, async (bag) => settled(await unpackBag(engine, bag, dir)));
}
