import { StoreError } from '@baler/store';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { listAll } from '../../../../test/contract/backend.ts';
import { damaged } from '../../../../test/support/damaged.ts';
import { refusal, scriptedStore, xml } from '../../../../test/support/scripted-s3.ts';

const query = { bucket: 'lab', prefix: '' };
const versions = { ...query, withVersions: true };
const FACTS = '<ETag>"e"</ETag><Size>1</Size><LastModified>2026-01-01T00:00:00Z</LastModified>';
const END = '<IsTruncated>false</IsTruncated>';
const MORE = '<IsTruncated>true</IsTruncated>';
const ENCODED = '<EncodingType>url</EncodingType>';

const object = (key: string, extra = '') => `<Contents><Key>${key}</Key>${FACTS}${extra}</Contents>`;
const version = (key: string, id: string, latest: boolean) =>
  `<Version><Key>${key}</Key><VersionId>${id}</VersionId><IsLatest>${latest}</IsLatest>${FACTS}</Version>`;
const next = (key: string, id: string) =>
  `${MORE}<NextKeyMarker>${key}</NextKeyMarker><NextVersionIdMarker>${id}</NextVersionIdMarker>`;

function withVersionPages(pages: Record<string, string>) {
  return scriptedStore(({ query }) => {
    const page = pages[`${query.get('key-marker') ?? ''}|${query.get('version-id-marker') ?? ''}`];
    return query.has('versions') && page ? xml('ListVersionsResult', page) : undefined;
  });
}

function withObjectPages(pages: Record<string, string>) {
  return scriptedStore(({ query }) => {
    const page = pages[query.get('continuation-token') ?? ''];
    return query.has('list-type') && page ? xml('ListBucketResult', page) : undefined;
  });
}

describe('paging', () => {
  it("follows both markers through one key's history and an empty page", async () => {
    const deleted =
      '<DeleteMarker><Key>b</Key><VersionId>b2</VersionId><IsLatest>true</IsLatest></DeleteMarker>';
    const store = await withVersionPages({
      '|': ENCODED + version('a+%2B', 'a3', true) + next('a+%2B', 'a3'),
      'a +|a3': ENCODED + next('a+%2B', 'a2'),
      'a +|a2': ENCODED + version('a+%2B', 'a1', false) + deleted + next('b', 'b2'),
      'b|b2': ENCODED + version('b', 'b1', false) + version('c', 'null', true) + END,
    });
    expect((await listAll(store, versions)).objects).toMatchObject([
      { key: 'a +', versionId: 'a3' },
      { key: 'c', versionId: 'null' },
    ]);
  });

  it('lists a key once when its newest version is removed between pages', async () => {
    const store = await withVersionPages({
      '|': version('a', 'a2', true) + next('a', 'a2'),
      'a|a2': version('a', 'a1', true) + END,
    });
    expect((await listAll(store, versions)).keys).toEqual(['a']);
  });

  it('goes on past an empty page of objects', async () => {
    const store = await withObjectPages({
      '': `${MORE}<NextContinuationToken>t+1</NextContinuationToken>`,
      't+1': object('a') + END,
    });
    expect((await listAll(store, query)).keys).toEqual(['a']);
  });

  it('fails rather than end early or loop when the store does not say where to go on', async () => {
    const failure = { kind: 'unavailable', message: expect.stringContaining('not where') };
    await expect(listAll(await withObjectPages({ '': MORE }), query)).rejects.toMatchObject(failure);
    await expect(listAll(await withVersionPages({ '|': MORE }), versions)).rejects.toMatchObject(failure);
    const looping = await withVersionPages({ '|': next('a', '1'), 'a|1': next('a', '1') });
    await expect(listAll(looping, versions)).rejects.toMatchObject(failure);
  });

  it("does not take some other server's page for an empty folder", async () => {
    const store = await scriptedStore(() => xml('html', '<body>Sign in</body>'));
    await expect(store.list(query)).rejects.toMatchObject({ kind: 'unavailable' });
  });

  it('does not take half a page for a smaller folder', async () => {
    const store = await scriptedStore(() => ({ body: `<ListBucketResult>${END}${object('a')}` }));
    await expect(store.list(query)).rejects.toMatchObject({
      kind: 'unavailable',
      message: expect.stringContaining('not a whole XML document'),
    });
  });

  it.each([200, 503])('is not stuck on a script that a page of status %i leaves open', async (status) => {
    const store = await scriptedStore(({ query }) =>
      query.has('list-type') ? { status, body: '<html><head><script>var a=1' } : undefined,
    );
    await expect(store.list(query)).rejects.toBeInstanceOf(StoreError);
  });

  it('reads a damaged page or refuses it', async () => {
    let page = '';
    const store = await scriptedStore(({ query }) =>
      query.has('versions') ? xml('ListVersionsResult', ENCODED + page + END) : undefined,
    );
    const pieces = [
      ...'<>/&"\' 0+%é',
      '&amp;',
      '<Key>k</Key>',
      '</Version>',
      '<script>',
      '<!--',
      '<![CDATA[',
    ];
    const pages = damaged(version('a+b', 'v1', true) + version('c%2B', 'v2', true), pieces);
    const outcomes = new Set();
    for (page of fc.sample(pages, { seed: 1, numRuns: 300 }))
      outcomes.add(
        await store.list(versions).then(
          () => 'read',
          ({ name }) => name,
        ),
      );
    expect(outcomes).toEqual(new Set(['read', 'StoreError']));
  });

  it('refuses a cursor that it did not write', async () => {
    const store = await withObjectPages({ '': END });
    await expect(store.list({ ...query, cursor: 'junk' })).rejects.toThrow('List from the start');
  });
});

it.each([
  [ENCODED, 'a b c+'],
  ['', 'a+b%20c%2B'],
])('decodes keys only when the encoding is echoed: "%s"', async (echo, key) => {
  const store = await withObjectPages({ '': echo + object('a+b%20c%2B') + END });
  expect((await listAll(store, query)).keys).toEqual([key]);
});

it.each([
  ['007', '007'],
  ['true', 'true'],
  [' é ', ' é '],
  ['b&amp;lt;c&#9;', 'b&lt;c\t'],
  ['<![CDATA[a&amp;]]>', 'a&amp;'],
  ['&#x1F9EC;&#129516;&amp;#x1F9EC;', '🧬🧬&#x1F9EC;'],
  ['a//../b', 'a//../b'],
])('lists the key written as "%s" byte for byte', async (written, key) => {
  const store = await withVersionPages({ '|': version(written, 'v.1_+/', true) + END });
  expect((await store.list(versions)).objects).toMatchObject([{ key, versionId: 'v.1_+/' }]);
});

it.each(['"e-2"', '&quot;e-2&quot;', '&#34;e-2&#34;', 'e-2'])(
  'lists an entry with the ETag %s',
  async (etag) => {
    const entry = object(
      'a',
      '<ChecksumAlgorithm>SHA256</ChecksumAlgorithm><ChecksumAlgorithm>MD5</ChecksumAlgorithm>',
    );
    const store = await withObjectPages({
      '': entry.replace('"e"', etag).replace('>1<', '>50000000000000<') + END,
    });
    expect((await store.list(query)).objects).toMatchObject([
      { etag: 'e-2', size: 5e13, checksumAlgorithms: ['SHA256', 'MD5'] },
    ]);
  },
);

it('marks archived objects, unless their restore has finished', async () => {
  const store = await scriptedStore(({ method, headers }) => {
    if (method !== 'GET' || headers['x-amz-optional-object-attributes'] !== 'RestoreStatus') return undefined;
    const stored = (name: string, restore = '') =>
      object(
        name,
        `<StorageClass>${name}</StorageClass>${restore && `<RestoreStatus>${restore}</RestoreStatus>`}`,
      );
    const page = [
      stored('DEEP_ARCHIVE'),
      stored('GLACIER', '<IsRestoreInProgress>true</IsRestoreInProgress>'),
      stored(
        'GLACIER',
        '<IsRestoreInProgress>false</IsRestoreInProgress><RestoreExpiryDate>2027-01-01T00:00:00Z</RestoreExpiryDate>',
      ),
      stored('GLACIER_IR'),
    ];
    return xml('ListBucketResult', page.join('') + END);
  });
  expect((await store.list(query)).objects.map((one) => [one.storageClass, one.archived])).toEqual([
    ['DEEP_ARCHIVE', true],
    ['GLACIER', true],
    ['GLACIER', false],
    ['GLACIER_IR', false],
  ]);
});

describe('when GetBucketVersioning is denied', () => {
  const denied = refusal(403, 'AccessDenied');
  const withListing = (allowed: (query: URLSearchParams) => boolean, id: string, known = false) =>
    scriptedStore(({ query }) => {
      if (query.has('versioning')) return known ? undefined : denied;
      if (query.has('list-type')) return xml('ListBucketResult', object('run/a') + END);
      if (!query.has('versions')) return undefined;
      return allowed(query) ? xml('ListVersionsResult', version('run/a', id, true) + END) : denied;
    });

  it.each([
    ['v1', 'enabled'],
    ['null', 'suspended'],
  ])('takes the listed version %s to mean %s', async (id, versioning) => {
    expect(await (await withListing(() => true, id)).versioning('lab')).toBe(versioning);
  });

  it('still pins versions for a role that may list only its own folder', async () => {
    const store = await withListing((query) => query.get('prefix') === 'run/', 'v1');
    expect(await store.versioning('lab')).not.toBe('never');
    expect((await store.list({ ...versions, prefix: 'run/' })).objects).toMatchObject([{ versionId: 'v1' }]);
  });

  it('lists without versions for a role that may see none', async () => {
    const store = await withListing(() => false, 'v1');
    expect((await store.list(versions)).objects).toMatchObject([{ key: 'run/a', versionId: 'null' }]);
  });

  it('never does so in a bucket that is known to have them', async () => {
    const store = await withListing(() => false, 'v1', true);
    await expect(store.list(versions)).rejects.toMatchObject({ kind: 'access-denied' });
  });
});
