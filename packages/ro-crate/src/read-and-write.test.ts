import { describe, expect, it } from 'vitest';
import { crateJson, crateText, memoryFolder, to } from '../../../test/support/small-crates.ts';
import {
  findEntity,
  idToPaths,
  MAX_CRATE_BYTES,
  MAX_ENTITIES,
  metadataFileKind,
  openCrate,
  openSubcrate,
  pathToId,
  readCrate,
  subcrates,
  writeCrate,
} from './index.ts';

const clean = `${JSON.stringify(crateJson({ name: 'Böden' }), null, 2)}\n`;
const refusal = (kind, message) => expect.objectContaining({ kind, message: expect.stringMatching(message) });

describe('reading and writing', () => {
  it.each([
    ['parsed JSON', crateJson(), refusal('invalid', /unparsed/)],
    ['an ArrayBuffer', new ArrayBuffer(2), refusal('invalid', /Uint8Array/)],
    ['a zip', Buffer.from('PK\x03\x04\x14\xff', 'latin1'), refusal('unreadable', /Unzip it/)],
  ])('says what is wrong with %s', (_name, source, expected) => {
    expect(() => readCrate(source)).toThrow(expected);
  });

  it.each([
    ['as it is', clean],
    ['with a BOM and CRLF', Buffer.from(`\ufeff${clean.replaceAll('\n', '\r\n')}`)],
    ['in UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le')],
    ['with comments and a trailing comma', `/* x */${clean.replace(/\n}\n$/, ', // y\n}')}`],
  ])('gives the same file for one saved %s', (_name, source) => {
    expect(writeCrate(readCrate(source))).toBe(clean);
  });

  it('keeps key order, unknown keys, numbers, nulls, __proto__ and stray members through an edit', () => {
    const odd = '"10":1.0,"9":12345678901234567890123,"__proto__":{"a":null},"one":["x"]';
    const source = crateText({ odd: 0 }, [{ name: 'stray' }])
      .replace('"odd":0', odd)
      .replace('{', '{"z":[],');
    const crate = readCrate(source);
    crate.update('./', { name: 'Peat' });
    const squeeze = (text) => text.replace(/\s/g, '');
    expect(squeeze(writeCrate(crate))).toBe(squeeze(source.replace('Soil cores', 'Peat')));
  });

  it('merges repeated nodes into the first', () => {
    const crate = readCrate(
      crateText({}, [
        { '@id': 'a', '@type': 'File', name: 'x' },
        { '@id': 'a', '@type': 'File', name: 'y', size: null },
      ]),
    );
    expect(crate.get('a').toJSON()).toEqual({ '@id': 'a', '@type': 'File', name: ['x', 'y'], size: null });
    expect(crate.get('a').has('size')).toBe(false);
  });

  it('follows numeric ids', () => {
    const crate = readCrate(crateText({ author: to(7) }, [{ '@id': 7, '@type': 'Person' }]));
    expect(crate.follow(crate.root, 'author').map(({ id }) => id)).toEqual(['7']);
  });

  it.each(['ro-crate-metadata.jsonld', 'run.json', 'https://example.org/ro-crate-metadata.json'])(
    'finds the root from the descriptor %s',
    (id) => {
      const crate = readCrate(
        crateText().replace('ro-crate-metadata.json', id).replaceAll('"./"', '"ark:1/x"'),
      );
      expect([crate.descriptor.id, crate.root.id, crate.version, crate.isDetached]).toEqual([
        id,
        'ark:1/x',
        '1.1',
        true,
      ]);
    },
  );

  it.each([
    ['broken JSON', () => '{\n"@graph": [}', 'unreadable', /line 2, column 12/],
    ['an empty file', () => new Uint8Array(), 'unreadable', /end of text/],
    ['other JSON', () => '[]', 'unreadable', /"@graph"/],
    [
      'a missing root',
      () => crateText().replace('"@id":"./","@type"', '"@id":"x","@type"'),
      'no-root',
      /"\.\/" as the root/,
    ],
    ['too many bytes', () => new Uint8Array(MAX_CRATE_BYTES + 1), 'limit', /64 MiB/],
    ['too many entities', () => `{"@graph":[${'0,'.repeat(MAX_ENTITIES)}0]}`, 'limit', /250000 entities/],
    ['too many lists', () => `[${'[],'.repeat(2_000_000)}0]`, 'limit', /objects and lists/],
    ['deep nesting', () => '['.repeat(101), 'limit', /100 levels/],
  ])('refuses %s with the cause', (_name, source, kind, message) => {
    expect(() => readCrate(source())).toThrow(refusal(kind, message));
  });
});

describe('ids', () => {
  it.each([
    ['a b/50%+1#?.txt', 'a%20b/50%25+1%23%3F.txt'],
    ['données/', 'données/'],
    ['c:d', 'c%3Ad'],
    ['_:x', '_%3Ax'],
    ['@id', '%40id'],
  ])('spell the path %s', (path, id) => {
    expect(pathToId(path)).toBe(id);
    expect(idToPaths(id)[0]).toBe(path.replace(/\/$/, ''));
  });

  it.each(['../x', 'a/../../x', '%2e%2e/x', '/etc/x', '%2Fetc', 'file:///x', '#x', '_:x', './'])(
    'give no path for %s',
    (id) => {
      expect(idToPaths(id)).toEqual([]);
    },
  );
});

describe('folders', () => {
  const child = (id) => ({ '@id': id, '@type': 'Dataset', conformsTo: 'https://w3id.org/ro/crate/' });
  const files = {
    'ro-crate-metadata.json': crateText({}, [
      child('run%201/'),
      child('broken/'),
      child('https://example.org/c'),
    ]),
    'run 1/ro-crate-metadata.jsonld': crateText({}, [child('deep')]),
    'run 1/deep/ro-crate-metadata.json': crateText({}, [{ '@id': 'x.txt', '@type': 'File' }]),
    'broken/ro-crate-metadata.json': '{',
  };

  it('resolves a path through subcrates, opening no others and leaving the parent as it was', async () => {
    const folder = memoryFolder(files);
    const parent = await openCrate(folder);
    const before = writeCrate(parent.crate);
    const { entity, owner } = await findEntity(folder, parent, 'run 1/deep/x.txt');
    owner.crate.update(entity.id, { name: 'x' });
    expect([entity.id, owner.metadataPath]).toEqual(['x.txt', 'run 1/deep/ro-crate-metadata.json']);
    expect(await findEntity(folder, parent, 'run 1/none')).toBeUndefined();
    expect(writeCrate(parent.crate)).toBe(before);
    expect(subcrates(parent.crate)).toHaveLength(3);
    await expect(openSubcrate(folder, parent, 'https://example.org/c')).rejects.toEqual(
      refusal('no-crate', /example/),
    );
  });

  it('stops at subcrates without end', async () => {
    const folder = { read: async () => Buffer.from(crateText({}, [child('a/')])), paths: () => [] };
    await expect(findEntity(folder, await openCrate(folder), `${'a/'.repeat(30)}x`)).rejects.toEqual(
      refusal('limit', /16/),
    );
  });

  it('opens data/ only in a bag', async () => {
    const inner = { 'data/ro-crate-metadata.json': clean };
    expect(await openCrate(memoryFolder({ ...inner, 'bagit.txt': '' }))).toMatchObject({
      prefix: 'data/',
      inBag: true,
    });
    await expect(openCrate(memoryFolder(inner))).rejects.toEqual(refusal('no-crate', /ro-crate-metadata/));
  });

  it('tells metadata files by their whole name', () => {
    const names = [
      'a/ro-crate-metadata.json',
      'ro-crate-metadata.jsonld',
      'old-ro-crate-metadata.json',
      'ro-crate-metadata.json.bak',
    ];
    expect(names.map(metadataFileKind)).toEqual(['attached', 'legacy', 'detached', undefined]);
  });
});
