import { Readable } from 'node:stream';
import {
  canonicalJson,
  createObjectHasher,
  manifestJson,
  manifestKey,
  parseJson,
  parsePhysicalKey,
  readManifest,
  TopHasher,
  writeManifest,
} from '@baler/manifest';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { type Interop, startInterop } from './fixture.ts';
import { awkwardText, metadataJson, randomFolder, SEED, sample } from './random-input.ts';

let interop: Interop;
beforeAll(async () => {
  interop = await startInterop(['versioned', 'plain']);
});
afterAll(() => interop?.stop());

async function readBack(registry, topHash) {
  const bytes = await interop.download(registry, manifestKey(topHash));
  const records = await Readable.from(readManifest(Readable.from([bytes]))).toArray();
  const { header } = records[0];
  const entries = records.flatMap((record) => record.entry ?? []);
  const directories = records.flatMap((record) => record.directory ?? []);
  const hasher = new TopHasher(header);
  for (const entry of entries) hasher.add(entry);
  const rewritten = Buffer.concat(await Readable.from(writeManifest(header, entries, directories)).toArray());
  expect(rewritten.toString()).toBe(bytes.toString());
  return { topHash: hasher.digest(), entries, directories };
}

describe(`what quilt3 writes (seed ${SEED})`, () => {
  it('comes from the release that Baler is measured against', async () => {
    expect(await interop.quilt3.version()).toBe('7.0.0');
  });

  it('matches our rendering of random JSON text', async () => {
    const texts = sample(metadataJson, 3000);
    const expected = await interop.quilt3.render(texts);
    for (const [index, text] of texts.entries()) {
      const value = parseJson(text);
      expect({ manifest: manifestJson(value), canonical: canonicalJson(value) }, text).toEqual(
        expected[index],
      );
    }
  });

  it.each([1, 2, 3, 4, 5, 6])('reads back to the same top hash and bytes: folder %i', async (round) => {
    const registry = round % 2 ? 'versioned' : 'plain';
    const files = randomFolder(round).set('qc/report.txt', Buffer.from('passed'));
    await interop.upload(registry, `r${round}/`, files);
    const [metadata, ...others] = sample(metadataJson, 5, round);
    const paths = [...files.keys()].slice(0, 4);
    const topHash = await interop.quilt3.build({
      registry,
      name: `theirs/r${round}`,
      source: `s3://${registry}/r${round}/`,
      metadataJson: metadata,
      message: sample(awkwardText, 1, round)[0],
      pathMetadataJson: [['qc', '{"depth": 30.0}'], ...paths.map((path, index) => [path, others[index]])],
    });

    const read = await readBack(registry, topHash);

    expect(read.topHash).toBe(topHash);
    expect(read.directories.map((directory) => directory.logicalKey)).toEqual(['qc/']);
    expect(read.entries).toHaveLength(files.size);
    for (const { logicalKey, physicalKey, size, hash } of read.entries) {
      const hasher = createObjectHasher(hash.type, size);
      hasher.update(files.get(logicalKey));
      expect(await hasher.digest()).toBe(hash.value);
      expect(parsePhysicalKey(physicalKey)).toMatchObject({
        bucket: registry,
        key: `r${round}/${logicalKey}`,
      });
    }
  });

  it('reads back when its metadata nests 9,000 deep', async () => {
    await interop.upload('plain', 'deep/', new Map([['a', Buffer.from('a')]]));
    const topHash = await interop.quilt3.build({
      registry: 'plain',
      name: 'theirs/deep',
      source: 's3://plain/deep/',
      metadataJson: `${'{"a":'.repeat(9000)}1${'}'.repeat(9000)}`,
    });
    expect((await readBack('plain', topHash)).topHash).toBe(topHash);
  });
});
