import { inferPackageName } from '@baler/manifest';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { refusalOf } from '../../../../test/support/refusal.ts';
import vectors from '../../../../test/vectors/uris.json' with { type: 'json' };
import { folderUri, parseSourcePrefix, resolveMetadataUri } from './source-uri.ts';

const resolve = (source, uri) => resolveMetadataUri(uri, parseSourcePrefix(source).decoded);

describe('source_prefix', () => {
  it.each(vectors.source_prefix.filter((row) => !row.expect.error))('reads $source_prefix', (row) => {
    const { folder } = parseSourcePrefix(row.source_prefix).decoded;
    expect({ ...folder, name: inferPackageName(folder.prefix) }).toEqual(row.expect);
  });

  it.each(vectors.source_prefix.filter((row) => row.expect.error))('refuses $source_prefix', async (row) => {
    const error = await refusalOf(() => parseSourcePrefix(row.source_prefix));
    expect(error.code).toBe('InvalidRequest');
    expect(error.message).toContain(JSON.stringify(row.source_prefix));
  });

  it.each([
    ['s3://lab--use1-az4--x-s3/a/', 'directory bucket'],
    ['s3://lab:9000/a/', 'not a bucket name'],
    ['s3://../a/', 'not a bucket name'],
    ['s3://lab/a/\n', 'line break'],
    ['s3://lab/\ud800/', 'surrogate'],
    ['s3://lab/50%ab/', '%25'],
    [`s3://lab/${'é'.repeat(512)}/`, '1025 bytes'],
    [`s3://lab/a?versionId=${'v'.repeat(1025)}`, 'version id'],
  ])('says what is wrong with case %#', async (uri, reason) => {
    expect((await refusalOf(() => parseSourcePrefix(uri))).message).toContain(reason);
  });
});

describe('metadata_uri', () => {
  it.each(vectors.metadata_uri.filter((row) => !row.expect.error))(
    'resolves $metadata_uri against $source_prefix',
    (row) => {
      const { bucket, key, versionId } = resolve(row.source_prefix, row.metadata_uri);
      expect({ bucket, key, version_id: versionId ?? null }).toEqual(row.expect);
    },
  );

  const refused = vectors.metadata_uri.filter((row) => row.expect.error).map((row) => row.metadata_uri);
  it.each([...refused, '', '.', '..', 'sub/', '/', '//other', 's3://other/'])('refuses %j', async (uri) => {
    const error = await refusalOf(() => resolve('s3://lab/a/b/', uri));
    expect(error.code).toBe('InvalidRequest');
    expect(error.message).toContain('"metadata_uri"');
  });
});

describe('folderUri', () => {
  it('parses back to exactly the same folder', () => {
    const awkward = fc.constantFrom(
      '%',
      '%20',
      '%2F',
      '?',
      '?versionId=',
      '#',
      '/',
      '.',
      '+',
      ' ',
      '\t',
      '\n',
    );
    const text = fc.string({ unit: fc.oneof(awkward, fc.string({ unit: 'binary', maxLength: 1 })) });
    fc.assert(
      fc.property(text, (path) => {
        const folder = { bucket: 'lab', prefix: path === '' ? '' : `${path}/` };
        expect(parseSourcePrefix(folderUri(folder)).decoded).toEqual({ folder, lastComponent: '' });
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  it('leaves an everyday name with a single reading', () => {
    const uri = folderUri({ bucket: 'lab', prefix: 'Plate #3/été 1+2/' });
    expect(parseSourcePrefix(uri).literal).toBeUndefined();
  });
});
