import { MAX_LINE_BYTES, manifestJson } from '@baler/manifest';
import { describe, expect, it } from 'vitest';
import { MemoryStore } from '../../../../test/support/memory-store.ts';
import { refusalOf } from '../../../../test/support/refusal.ts';
import { loadMetadata, MAX_METADATA_FILE_BYTES } from './load-metadata.ts';
import { parseRequest } from './parse-request.ts';
import { resolveTarget } from './resolve-target.ts';

function storeWith(content) {
  const store = new MemoryStore();
  store.createBucket('lab', { versioned: true });
  if (content !== undefined) store.put('lab', 'run/m.json', content);
  return store;
}

async function load(store, fields = { metadata_uri: 'm.json' }) {
  const request = parseRequest(JSON.stringify({ source_prefix: 's3://lab/run/', ...fields }));
  return loadMetadata(request, await resolveTarget(request, store), store);
}

describe('loadMetadata', () => {
  it('keeps absent metadata apart from empty metadata', async () => {
    expect(await load(storeWith(), {})).toBeUndefined();
    expect(await load(storeWith(), { metadata: {} })).toEqual(new Map());
  });

  it('reads a file as a Windows editor saves it, with its numbers as written', async () => {
    const saved = Buffer.from('\ufeff{\r\n "µl": 1.0, // volume\r\n "id": 9007199254740993,\r\n}', 'utf16le');
    expect(manifestJson(await load(storeWith(saved)))).toBe('{"µl": 1.0, "id": 9007199254740993}');
  });

  it('reads the version that the URI names', async () => {
    const store = storeWith();
    const { versionId } = store.put('lab', 'run/m.json', '{"v": 1}');
    store.put('lab', 'run/m.json', '{"v": 2}');
    const metadata = await load(store, { metadata_uri: `m.json?versionId=${encodeURIComponent(versionId)}` });
    expect(metadata.get('v')).toBe(1n);
  });

  it.each([
    ['is missing', undefined, 'InvalidMetadata', 'does not exist'],
    ['is empty', '', 'InvalidMetadata', 'JSON'],
    ['holds a list', '[]', 'InvalidMetadata', 'it holds a list'],
    ['holds null', 'null', 'InvalidMetadata', 'it holds null'],
    ['holds NaN', '{\n"a": NaN}', 'InvalidMetadata', 'line 2, column 6'],
    ['is in Latin-1', Buffer.from('{"a": "é"}', 'latin1'), 'InvalidMetadata', 'save as UTF-8'],
    ['nests too deep', `${'{"a":'.repeat(101)}1${'}'.repeat(101)}`, 'LimitExceeded', '100'],
    ['is too large', ' '.repeat(MAX_METADATA_FILE_BYTES + 1), 'LimitExceeded', `${MAX_METADATA_FILE_BYTES}`],
  ])('names a file that %s', async (_fault, content, code, reason) => {
    const error = await refusalOf(() => load(storeWith(content)));
    expect(error.code).toBe(code);
    expect(error.message).toContain('"s3://lab/run/m.json"');
    expect(error.message).toContain(reason);
  });

  it('refuses metadata that leaves no room for the message', async () => {
    const half = 'x'.repeat(MAX_LINE_BYTES / 2);
    const fields = { metadata_uri: 'm.json', commit_message: half };
    expect((await refusalOf(() => load(storeWith(`{"a": "${half}"}`), fields))).code).toBe('LimitExceeded');
  });

  it('does not take a denied file for a missing one', async () => {
    const store = storeWith('{}');
    store.deny('lab');
    await expect(load(store)).rejects.toMatchObject({ kind: 'access-denied' });
  });
});
