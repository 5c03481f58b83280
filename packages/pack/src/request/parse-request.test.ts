import { MAX_LINE_BYTES, manifestJson, parseJson } from '@baler/manifest';
import { describe, expect, it } from 'vitest';
import { refusalOf } from '../../../../test/support/refusal.ts';
import { MAX_METADATA_DEPTH } from './header-limits.ts';
import { MAX_REQUEST_BYTES, parseRequest, requestFromJson } from './parse-request.ts';

const source_prefix = 's3://lab/runs/r1/';
const parse = (fields) => parseRequest(JSON.stringify({ source_prefix, ...fields }));
const nested = (levels) => (levels === 0 ? 1 : { a: nested(levels - 1) });

describe('parseRequest', () => {
  it('fills in the defaults, and takes null as omitted', () => {
    expect(parse({ registry: null, metadata: null, metadata_uri: null, include: null })).toEqual({
      sourcePrefix: source_prefix,
      include: [],
      exclude: [],
      checksum: 'sha2-256-chunked',
      onBadKey: 'fail',
      allowEmpty: false,
      skipIfFilesUnchanged: false,
      keepEdits: false,
      isAutomatic: false,
      warnings: [],
    });
  });

  it('reads every field', () => {
    const request = parse({
      registry: 'packages',
      package_name: 'données/été',
      metadata_uri: '../m.json',
      commit_message: ' done\n',
      workflow: '',
      include: ['*.bam'],
      exclude: ['work/'],
      checksum: 'CRC64NVME',
      on_bad_key: 'skip',
      allow_empty: true,
      skip_if_files_unchanged: true,
      keep_edits: false,
      automatic: true,
    });
    expect(request).toEqual({
      sourcePrefix: source_prefix,
      registry: 'packages',
      packageName: 'données/été',
      metadataUri: '../m.json',
      commitMessage: ' done\n',
      workflow: '',
      include: ['*.bam'],
      exclude: ['work/'],
      checksum: 'CRC64NVME',
      onBadKey: 'skip',
      allowEmpty: true,
      skipIfFilesUnchanged: true,
      keepEdits: false,
      isAutomatic: true,
      warnings: [],
    });
  });

  it.each([
    ['s3://packages', 'packages'],
    ['s3://packages/', 'packages'],
    ['', undefined],
  ])('takes the registry %j', (registry, bucket) => {
    expect(parse({ registry }).registry).toBe(bucket);
  });

  it('keeps integers exact, floats as floats and keys in order', () => {
    const metadata = '{"10": 1.0, "9": 9007199254740993, "__proto__": 1e-07}';
    const request = parseRequest(`{"source_prefix": "${source_prefix}", "metadata": ${metadata}}`);
    expect(manifestJson(request.metadata)).toBe(metadata);
  });

  const saved = `{\r\n  // nightly\r\n  "source_prefix": "${source_prefix}",\r\n  "commit_message": "é",\r\n}\r\n`;
  it.each([
    ['text with a BOM', `\ufeff${saved}`],
    ['UTF-8 with a BOM', Buffer.from(`\ufeff${saved}`)],
    ['UTF-16LE', Buffer.from(`\ufeff${saved}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\ufeff${saved}`, 'utf16le').swap16()],
  ])('reads comments, CRLF and a trailing comma in %s', (_form, body) => {
    expect(parseRequest(body)).toEqual(parse({ commit_message: 'é' }));
  });

  it.each([
    ['{\n  "source_prefix" "s3://lab/"\n}', 'line 2, column 19'],
    ['', 'JSON'],
    ['[]', 'it is a list'],
    ['"s3://lab/a/"', 'it is the text "s3://lab/a/"'],
    ['{}', '"source_prefix" is missing'],
    ['{"sourcePrefix": "s3://lab/"}', 'Did you mean "source_prefix"?'],
  ])('refuses the body %j', async (body, reason) => {
    const error = await refusalOf(() => parseRequest(body));
    expect(error.code).toBe('InvalidRequest');
    expect(error.message).toContain(reason);
  });

  it.each([
    [{ commit_message: true }, 'InvalidRequest', '"commit_message" must be text in quotes, but it is true'],
    [{ allow_empty: 'true' }, 'InvalidRequest', 'without quotes'],
    [{ checksum: 'md5' }, 'InvalidRequest', '"sha2-256-chunked" or "CRC64NVME"'],
    [{ include: '*.bam' }, 'InvalidRequest', 'a list of globs'],
    [{ exclude: ['a', 7] }, 'InvalidRequest', '"exclude[1]"'],
    [{ exclude: ['../a'] }, 'InvalidRequest', '"../a" in "exclude"'],
    [{ registry: 'packages/sub' }, 'InvalidRequest', 'whole bucket'],
    [{ registry: 'fast--use1-az4--x-s3' }, 'InvalidRequest', 'directory bucket'],
    [{ metadata_uri: 'https://example.org/m.json' }, 'InvalidRequest', 'Only s3://'],
    [{ package_name: '' }, 'InvalidName', 'two parts'],
    [{ package_name: 'runs/v1.2' }, 'InvalidName', 'contains "."'],
    [{ package_name: 'runs/r1\n' }, 'InvalidName', 'contains "\\n"'],
    [{ metadata: [] }, 'InvalidMetadata', 'it is a list'],
    [{ metadata: '{"a": 1}' }, 'InvalidMetadata', 'it is the text'],
    [{ metadata: {}, metadata_uri: 'm.json' }, 'ConflictingMetadata', 'Remove one'],
    [{ metadata: {}, metadata_uri: '' }, 'ConflictingMetadata', 'Remove one'],
  ])('refuses %j', async (fields, code, reason) => {
    const error = await refusalOf(() => parse(fields));
    expect(error.code).toBe(code);
    expect(error.message).toContain(reason);
  });

  it('names every wrong field at once', async () => {
    const error = await refusalOf(() => parse({ source_prefix: 'lab/a', package_name: 'x', on_bad_key: 1 }));
    expect(error.code).toBe('InvalidRequest');
    expect(error.message).toMatch(/"source_prefix".*"package_name".*"on_bad_key"/);
  });

  it.each([
    ['commit_mesage', 'Did you mean "commit_message"?'],
    ['packageName', 'Did you mean "package_name"?'],
    ['name', 'Did you mean "package_name"?'],
    ['message', 'Did you mean "commit_message"?'],
    ['metadata_url', 'Did you mean "metadata_uri"?'],
    ['constructor', 'belong in "metadata"'],
  ])('warns of the unknown field %s', (field, advice) => {
    expect(parse({ [field]: 1 }).warnings).toEqual([
      { code: 'UnknownField', message: expect.stringContaining(advice) },
    ]);
  });
});

describe('the limits of a request', () => {
  it('keeps warnings and errors short, whatever was sent', async () => {
    const junk = Object.fromEntries(Array.from({ length: 100 }, (_, n) => [`${n}${'x'.repeat(5000)}`, 1]));
    expect(parse(junk).warnings.at(-1).message).toBe('80 more unknown fields were ignored.');
    const error = await refusalOf(() => parse({ ...junk, registry: '!'.repeat(100_000) }));
    expect(error.message.length).toBeLessThan(8000);
  });

  it('takes metadata that fills the header line exactly, and not a byte more', async () => {
    const room = MAX_LINE_BYTES - '{"version": "v0", "user_meta": {"a": ""}, "message": "é"}'.length - 1;
    const filled = (length) => parse({ metadata: { a: 'x'.repeat(length) }, commit_message: 'é' });
    expect(filled(room).metadata.get('a')).toHaveLength(room);
    expect((await refusalOf(() => filled(room + 1))).code).toBe('LimitExceeded');
  });

  it.each([
    ['text', parse],
    [
      'a value',
      (fields) => requestFromJson(parseJson(JSON.stringify({ source_prefix, ...fields }), { maxDepth: 200 })),
    ],
  ])('limits the nesting of metadata given as %s', async (_form, read) => {
    expect(read({ metadata: nested(MAX_METADATA_DEPTH) }).metadata.size).toBe(1);
    const error = await refusalOf(() => read({ metadata: nested(MAX_METADATA_DEPTH + 1) }));
    expect(error.code).toBe('LimitExceeded');
  });

  it.each([
    ['too long', ' '.repeat(MAX_REQUEST_BYTES + 1)],
    ['nothing but brackets', '['.repeat(500_000)],
  ])('refuses a body that is %s', async (_fault, body) => {
    expect((await refusalOf(() => parseRequest(body))).code).toBe('LimitExceeded');
  });
});
