import { Readable } from 'node:stream';
import { compareLogicalKeys, manifestJson } from '@baler/manifest';
import { collect, StoreError } from '@baler/store';
import { describe, expect, it } from 'vitest';
import { createLab } from '../../../../test/support/lab.ts';
import {
  LARGE,
  publishForeign,
  settled,
  sha256,
  through,
  URI,
  vectorBytes,
  vectorEntry,
} from '../../../../test/support/packaged.ts';
import { refusalOf } from '../../../../test/support/refusal.ts';
import { ManifestBrowser } from './browse.ts';
import { withDifference } from './diff.ts';
import { listRevisions, packagesPage, revisionsPage } from './history.ts';
import { openPackage } from './open-package.ts';
import { readEntry } from './read-entry.ts';
import { resolvePackage } from './resolve.ts';

const R1 = { registry: 'lab-data', name: 'runs/r1' };

async function labWithRevisions(count: number) {
  const lab = createLab({ pageSize: 2 });
  for (let n = 1; n <= count; n += 1) {
    lab.put({ 'a.txt': `v${n}` });
    await lab.pack({ commit_message: `m${n}` });
    lab.clock.advance(60);
  }
  return lab;
}

async function allPages(page) {
  const items: ReturnType<typeof JSON.parse>[] = [];
  for (let next = await page(undefined); ; next = await page(next.cursor)) {
    items.push(...next.items);
    if (next.cursor === undefined) return items;
  }
}

describe('resolving', () => {
  it('finds a revision by whole hash, short hash, tag or nothing', async () => {
    const lab = await labWithRevisions(2);
    const [first = '', second] = lab.history();
    const endings = [`@${first}`, `@${first.slice(0, 6)}`, ':1767225600', ':latest', ''];
    const found = await Promise.all(
      endings.map(async (ending) => (await resolvePackage(lab.engine, URI + ending)).topHash),
    );
    expect(found).toEqual([first, first, first, second, second]);
  });

  it('says what is wrong with a package that cannot be opened', async () => {
    const lab = await labWithRevisions(2);
    const [first = '', second] = lab.history();
    const put = (key, text) => lab.store.put(lab.bucket, `.quilt/${key}`, text);
    put(`packages/${first.slice(0, 6).padEnd(64, '0')}`, '');
    put('named_packages/runs/dangling/latest', 'f'.repeat(64));
    put('named_packages/runs/junk/latest', 'x'.repeat(5000));
    put(`packages/${second}`, lab.store.text(lab.bucket, `.quilt/packages/${second}`)?.replace('m2', 'm3'));
    for (const [uri, code, words] of [
      [`${URI}0`, 'NoSuchPackage', 'no package "runs/r10"'],
      [`${URI}:17`, 'NoSuchPackage', 'no pointer "17"'],
      [`${URI}@eeeeee`, 'NoSuchPackage', 'no revision eeeeee'],
      [`${URI}@${first.slice(0, 6)}`, 'AmbiguousHash', first],
      [`${URI}@${first}&path=a`, 'NoSuchPath', '"a"'],
      [URI.replace('r1', 'dangling'), 'DamagedPackage', 'is gone'],
      [URI.replace('r1', 'junk'), 'DamagedPackage', 'does not hold a top hash'],
      [URI, 'DamagedPackage', 'altered'],
      ['s3://lab-data/runs/r1', 'InvalidRequest', 'not a package URI'],
    ] as const) {
      expect(await refusalOf(() => openPackage(lab.engine, uri))).toMatchObject({
        code,
        message: expect.stringContaining(words),
      });
    }
  });
});

describe('opening', () => {
  it('gives entries in manifest order, again and again, whatever the order of the file', async () => {
    const lab = createLab({ runRows: 2 });
    const sorted = ['a/b', 'a/c/d', 'a b', 'a.b', 'ab'].map((key) => ({
      ...vectorEntry(lab, key),
      meta: new Map([['n', 1]]),
    }));
    publishForeign(lab, sorted.toReversed());
    const pkg = await openPackage(lab.engine, URI);
    expect([await collect(pkg.entries), await collect(pkg.entries)]).toEqual([sorted, sorted]);
    const folder = await openPackage(lab.engine, `${URI}&path=a/`);
    expect(await collect(folder.entries)).toEqual(sorted.slice(0, 2));
    expect(folder).toMatchObject({ entryCount: 2, bytes: 2000 });
  });

  it('reads an entry across cut connections, and throws at the end of wrong bytes', async () => {
    const lab = createLab({ versioned: false });
    const entry = vectorEntry(lab, 'big', LARGE);
    const cutting = through(lab, async (_call, proceed) => {
      const content = Object(await proceed());
      async function* body() {
        yield* Readable.from(content.body).take(100);
        throw new StoreError('unavailable', lab.bucket, 'cut');
      }
      return { ...content, body: body() };
    });
    expect(sha256(...(await collect(readEntry(cutting, entry))))).toEqual(sha256(vectorBytes(LARGE)));
    lab.store.put(lab.bucket, 'data/big', vectorBytes(LARGE).fill(0, 5, 6));
    await expect(collect(readEntry(lab.engine, entry))).rejects.toMatchObject({
      code: 'BrokenFile',
      problem: 'changed',
    });
  });
});

describe('listing', () => {
  it('pages through packages whose names start alike', async () => {
    const lab = await labWithRevisions(3);
    for (const name of ['runs/r1-b', 'runs/r10', 'runs-2/x']) await lab.pack({ package_name: name });
    const all = await allPages((cursor) => packagesPage(lab.engine, lab.bucket, { cursor, limit: 1 }));
    expect(all.map(({ name }) => name)).toEqual(['runs-2/x', 'runs/r1-b', 'runs/r1', 'runs/r10']);
    expect(all[2]).toEqual({
      name: 'runs/r1',
      top_hash: lab.latest(),
      time: '2026-01-01T00:02:00Z',
      revisions: 3,
    });
  });

  it('pages through revisions newest first, and keeps a damaged one in its place', async () => {
    const lab = await labWithRevisions(3);
    lab.store.remove(lab.bucket, `.quilt/packages/${lab.history()[1]}`);
    const all = await allPages((cursor) => revisionsPage(lab.engine, R1, { cursor, limit: 2 }));
    expect(all.map(({ message, error }) => message ?? error.code)).toEqual(['m3', 'DamagedPackage', 'm1']);
    expect(all.map(({ top_hash }) => top_hash)).toEqual(lab.history().toReversed());
    expect(await collect(listRevisions(lab.engine, R1))).toEqual(all);
  });
});

describe('browsing', async () => {
  const lab = createLab();
  const model = vectorEntry(lab, 'x');
  const padding = (chars) => new Map([['note', 'x'.repeat(chars)]]);
  const keys = [
    'a.txt',
    'a/x',
    'big.txt',
    'z/y/x',
    ...Array.from({ length: 600 }, (_, n) => `big/s${n % 3}/f${n}`),
  ].sort(compareLogicalKeys);
  const entries = keys.map((logicalKey) => ({
    ...model,
    logicalKey,
    meta: padding(logicalKey === 'big.txt' ? 600_000 : 4000),
  }));

  it.each([
    ['in order', entries],
    ['out of order', entries.toReversed()],
  ])('pages through a manifest that is %s', async (_how, rows) => {
    const revision = await resolvePackage(lab.engine, publishForeign(lab, rows));
    const browser = new ManifestBrowser();
    const list = async (query) =>
      (await allPages((cursor) => browser.page(lab.engine, revision, { ...query, cursor }))).map(
        ({ logicalKey }) => logicalKey,
      );
    expect(await list({ shallow: true, limit: 2 })).toEqual(['a/', 'a.txt', 'big/', 'big.txt', 'z/']);
    expect(await list({ prefix: 'big/', shallow: true, limit: 9 })).toEqual([
      'big/s0/',
      'big/s1/',
      'big/s2/',
    ]);
    expect(await list({ limit: 250 })).toEqual(keys);
    expect(await browser.entry(lab.engine, revision, 'big.txt')).toEqual(entries.at(-2));
    expect(await browser.entry(lab.engine, revision, 'big')).toBeUndefined();
  });

  it("opens a page of one of Baler's manifests from a small part of it", async () => {
    const own = createLab();
    own.put(
      Object.fromEntries(Array.from({ length: 1500 }, (_, n) => [`${'d'.repeat(900)}/${1000 + n}`, ''])),
    );
    const { top_hash: topHash, uri } = await own.pack();
    let bytesRead = 0;
    const metered = through(own, async ({ method }, proceed) => {
      const answer = Object(await proceed());
      if (method !== 'read') return answer;
      const body = Buffer.concat(await collect(answer.body));
      bytesRead += body.length;
      return { ...answer, body: Readable.from([body]) };
    });
    const page = await new ManifestBrowser().page(metered, await resolvePackage(own.engine, uri), {
      limit: 10,
    });
    expect(page.items.map(({ logicalKey }) => logicalKey)).toEqual(own.logicalKeys(topHash).slice(0, 10));
    expect(bytesRead).toBeLessThan(
      String(own.store.text(own.bucket, `.quilt/packages/${topHash}`)).length / 10,
    );
  });
});

describe('diff', () => {
  const diff = (lab, from, to) => withDifference(lab.engine, [from, to], manifestJson, settled);

  it('names added, removed and changed files, and each changed field', async () => {
    const lab = createLab();
    const pack = (metadata) =>
      lab.pack(`{"source_prefix": "s3://lab-data/runs/r1/", "metadata": ${metadata}}`);
    lab.put({ same: '1', gone: '2', 'd/edited': '3', 'd.grown': '4' });
    const first = await pack('{"id": 9007199254740992, "qc": {"ratio": 1, "old": null, "kept": [1]}}');
    lab.store.remove(lab.bucket, 'runs/r1/gone');
    lab.put({ new: '5', 'd/edited': '6', 'd.grown': '77' });
    await pack('{"qc": {"kept": [1], "ratio": 1.0}, "id": 9007199254740993}');
    const { metadata, ...files } = await diff(lab, first.uri, URI);
    expect(files).toMatchObject({
      added: ['new'],
      removed: ['gone'],
      changed: ['d/edited', 'd.grown'],
      incomparable: [],
    });
    expect(metadata).toStrictEqual([
      { path: ['user_meta', 'id'], before: '9007199254740992', after: '9007199254740993' },
      { path: ['user_meta', 'qc', 'ratio'], before: '1', after: '1.0' },
      { path: ['user_meta', 'qc', 'old'], before: 'null' },
    ]);
  });

  it('does not call a file changed for its hash type alone', async () => {
    const lab = createLab();
    const before = ['crc', 'legacy', 'pinned', 'plain', 'resized', 'tagged'].map((key) =>
      vectorEntry(lab, key),
    );
    const from = publishForeign(lab, before);
    const plain = { type: 'sha2-256-chunked', value: sha256(vectorBytes(1000)).toString('base64') } as const;
    const to = publishForeign(lab, [
      vectorEntry(lab, 'crc', 1000, 'CRC64NVME'),
      vectorEntry(lab, 'legacy', 1000, 'SHA256'),
      { ...vectorEntry(lab, 'pinned', 1000, 'CRC64NVME'), physicalKey: String(before[2]?.physicalKey) },
      { ...vectorEntry(lab, 'plain'), hash: plain },
      vectorEntry(lab, 'resized', 1, 'CRC64NVME'),
      { ...vectorEntry(lab, 'tagged'), meta: new Map([['user_meta', 'x']]) },
    ]);
    expect(await diff(lab, from, to)).toMatchObject({
      changed: ['resized'],
      incomparable: ['crc'],
      meta_changed: ['tagged'],
    });
  });
});
