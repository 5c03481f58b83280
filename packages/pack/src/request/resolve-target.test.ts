import { describe, expect, it } from 'vitest';
import { MemoryStore } from '../../../../test/support/memory-store.ts';
import { refusalOf } from '../../../../test/support/refusal.ts';
import { parseRequest } from './parse-request.ts';
import { resolveTarget } from './resolve-target.ts';

function resolve(fields, keys = []) {
  const store = new MemoryStore({ pageSize: 2 });
  store.createBucket('lab');
  for (const key of keys) store.put('lab', key, key.endsWith('/') ? '' : 'x');
  return resolveTarget(parseRequest(JSON.stringify(fields)), store);
}

describe('resolveTarget', () => {
  it('needs no storage for a plain folder', async () => {
    const request = parseRequest('{"source_prefix": "s3://lab/runs/Plate #3/", "colour": 1}');
    expect(await resolveTarget(request, new MemoryStore())).toEqual({
      folder: { bucket: 'lab', prefix: 'runs/Plate #3/' },
      registry: 'lab',
      name: 'runs/Plate--3',
      nameIsInferred: true,
      warnings: [],
    });
  });

  it('prefers the given registry and name', async () => {
    const target = await resolve({ source_prefix: 's3://lab/a/', registry: 'reg', package_name: 'x/y' });
    expect(target).toMatchObject({ registry: 'reg', name: 'x/y', nameIsInferred: false });
  });

  it.each([
    ['both hold files', ['a b/1', 'a%20b/1'], 'a b/'],
    ['only the literal one holds files', ['a%20b/1'], 'a%20b/'],
    ['the decoded one has only markers', ['a b/', 'a b/c/', 'a b/d/', 'a%20b/1'], 'a%20b/'],
    ['the decoded one has a file behind its markers', ['a b/', 'a b/c/', 'a b/d', 'a%20b/1'], 'a b/'],
    ['neither holds files', ['a%20b/'], 'a b/'],
  ])('chooses the folder, and the metadata file in it, when %s', async (_case, keys, prefix) => {
    const target = await resolve({ source_prefix: 's3://lab/a%20b/', metadata_uri: 'm.json' }, keys);
    expect(target.folder.prefix).toBe(prefix);
    expect(target.metadataFile).toEqual({ bucket: 'lab', key: `${prefix}m.json` });
  });

  it('never falls back from an empty folder to its parent', async () => {
    const target = await resolve({ source_prefix: 's3://lab/runs%2Fr1%2F' }, ['other/1']);
    expect(target.folder.prefix).toBe('runs/r1/');
  });

  it('warns when the dropped component is a folder', async () => {
    const target = await resolve({ source_prefix: 's3://lab/runs/r1' }, ['runs/r1/a', 'runs/r2/a']);
    expect(target.folder.prefix).toBe('runs/');
    expect(target.warnings).toEqual([
      { code: 'PrefixWidened', message: expect.stringContaining('"s3://lab/runs/r1/"') },
    ]);
  });

  it('does not warn when it is a file', async () => {
    const target = await resolve({ source_prefix: 's3://lab/runs/r1' }, ['runs/r1', 'runs/r10/a']);
    expect(target.warnings).toEqual([]);
  });

  it('asks for a name when the inferred one is too long', async () => {
    const error = await refusalOf(() => resolve({ source_prefix: `s3://lab/${'a'.repeat(1000)}/` }));
    expect(error.code).toBe('InvalidName');
    expect(error.message).toContain('Set "package_name"');
  });
});
