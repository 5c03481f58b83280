import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import {
  compareLogicalKeys,
  EMPTY_META,
  entryLine,
  formatPhysicalKey,
  type HashType,
  type ManifestEntry,
  TopHasher,
} from '@baler/manifest';
import { installPackage, type VerifyOptions, verifyPackage, withPackage } from '@baler/registry';
import { collect, type Engine } from '@baler/store';
import type { InstallOptions } from '../../packages/registry/src/install/install.ts';
import { type Interceptor, intercepted } from './intercept.ts';
import type { Lab } from './lab.ts';

export const URI = 'quilt+s3://lab-data#package=runs/r1';
export const MIB = 1024 * 1024;

const VECTORS = JSON.parse(readFileSync(new URL('../vectors/checksums.json', import.meta.url), 'utf8')).cases;
/** A size of three chunks. */
export const LARGE: number = VECTORS.find(({ size }) => size > 16 * MIB).size;

/** The bytes whose hashes quilt3 gave in the vectors. */
export function vectorBytes(size: number) {
  return Buffer.alloc(size, Buffer.from(Array.from({ length: 251 }, (_, i) => (i * 31 + 7) % 251)));
}

export function sha256(...pieces: Uint8Array[]) {
  return createHash('sha256').update(Buffer.concat(pieces)).digest();
}

/** Stores a vector's bytes, and gives the entry that another writer would make for them. */
export function vectorEntry(
  lab: Lab,
  logicalKey: string,
  size = 1000,
  type: HashType = 'sha2-256-chunked',
  key = `data/${logicalKey}`,
): ManifestEntry {
  const { versionId } = lab.store.put(lab.bucket, key, vectorBytes(size));
  const value = VECTORS.find((vector) => vector.size === size)[type];
  return {
    logicalKey,
    physicalKey: formatPhysicalKey({ bucket: lab.bucket, key, versionId }),
    size,
    hash: { type, value },
    meta: EMPTY_META,
  };
}

/** Publishes entries as another writer might: in the order given, with CRLF and a directory line. */
export function publishForeign(lab: Lab, entries: readonly ManifestEntry[], name = 'runs/r1') {
  const hasher = new TopHasher(new Map([['version', 'v0']]));
  for (const entry of entries.toSorted((a, b) => compareLogicalKeys(a.logicalKey, b.logicalKey)))
    hasher.add(entry);
  const topHash = hasher.digest();
  const text = `{"version": "v0"}\n{"logical_key": "d/", "meta": {"a": 1}}\n${entries.map(entryLine).join('')}`;
  lab.store.put(lab.bucket, `.quilt/packages/${topHash}`, text.replaceAll('\n', '\r\n'));
  lab.clock.advance(1);
  for (const tag of [lab.clock.nowMs() / 1000, 'latest'])
    lab.store.put(lab.bucket, `.quilt/named_packages/${name}/${tag}`, topHash);
  return `quilt+s3://${lab.bucket}#package=${name}@${topHash}`;
}

export function through(lab: Lab, interceptor: Interceptor): Engine {
  return intercepted(lab, interceptor);
}

/** A streamed report with its lists read out. */
export async function settled(report: object): Promise<ReturnType<typeof JSON.parse>> {
  const fields = Object.entries(report).map(async ([name, value]) => [
    name,
    value?.[Symbol.asyncIterator] ? await collect(value) : value,
  ]);
  return Object.fromEntries(await Promise.all(fields));
}

export function verify(reader: Engine, uri = URI, options: VerifyOptions = {}) {
  return withPackage(reader, uri, async (pkg) => settled(await verifyPackage(reader, pkg, options)));
}

export function install(reader: Engine, uri: string, dir: string, options: InstallOptions = {}) {
  return withPackage(reader, uri, async (pkg) => settled(await installPackage(reader, pkg, dir, options)));
}

/** Every regular file under a directory, with its bytes as Latin-1. */
export async function filesIn(dir: string) {
  const files: Record<string, string> = {};
  for (const item of await readdir(dir, { recursive: true, withFileTypes: true })) {
    const path = join(item.parentPath, item.name);
    if (item.isFile()) files[relative(dir, path)] = await readFile(path, 'latin1');
  }
  return files;
}
