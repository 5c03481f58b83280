import { describe, expect, it } from 'vitest';
import {
  BAG_DECLARATION,
  bagLines,
  bagManifestKind,
  formatBagManifestLine,
  formatBagTags,
  parseBagDeclaration,
  parseBagManifestLine,
  parseBagTags,
} from './index.ts';

const digest = 'ab'.repeat(16);

async function linesOf(chunks, encoding = undefined) {
  const lines = [];
  for await (const line of bagLines(chunks, encoding)) lines.push(line);
  return lines;
}

describe('BagIt', () => {
  it('escapes only line breaks, and a percent sign that would be taken for an escape', () => {
    const entry = { digest, path: 'data/a b\r\n%0A 5% é ' };
    expect(formatBagManifestLine(entry)).toBe(`${digest}  data/a b%0D%0A%250A 5% é \n`);
    expect(parseBagManifestLine(formatBagManifestLine(entry).slice(0, -1), 'md5')).toEqual(entry);
  });

  it("reads other writers' lines", () => {
    expect(parseBagManifestLine(`${digest.toUpperCase()}\t*./data/a%20b`, 'md5')).toEqual({
      digest,
      path: 'data/a%20b',
    });
    expect(parseBagManifestLine(`${digest} data/50%25`, 'md5', '0.97').path).toBe('data/50%25');
  });

  it.each(['/etc/x', 'data/../../x', 'data\\..\\..\\x', '~/x', 'C:\\x'])('refuses the path %s', (path) => {
    expect(() => parseBagManifestLine(`${digest} ${path}`, 'md5')).toThrow(/leaves the bag/);
  });

  it('refuses a digest of another algorithm', () => {
    expect(() => parseBagManifestLine(`${digest} data/a`, 'sha512')).toThrow(/not a sha512 digest/);
  });

  it('splits lines wherever the chunks end', async () => {
    const bytes = [...Buffer.from('\ufeffé\r\nb\rc\n\nd')].map((byte) => Uint8Array.of(byte));
    expect(await linesOf(bytes)).toEqual(['é', 'b', 'c', 'd']);
    expect(await linesOf([Uint8Array.of(0xe9)], 'ISO-8859-1')).toEqual(['é']);
    await expect(linesOf([Uint8Array.of(0xe9)])).rejects.toThrow(/UTF-8/);
    await expect(linesOf([Buffer.alloc(70_000, 'a')])).rejects.toThrow(/65536/);
  });

  it('lets a byte order mark outrank the declared encoding, and names text that has none', async () => {
    const bigEndian = [...Buffer.from('\ufeffé\nb', 'utf16le').swap16()].map((byte) => Uint8Array.of(byte));
    for (const declared of ['UTF-16', 'UTF-8'])
      expect(await linesOf(bigEndian, declared)).toEqual(['é', 'b']);
    expect(await linesOf([Buffer.from('ab', 'utf16le')], 'UTF-16LE')).toEqual(['ab']);
    await expect(linesOf([Buffer.from('ab', 'utf16le')])).rejects.toThrow(/without a byte order mark/);
  });

  it("keeps a value's line break from starting a tag", () => {
    const tags = [
      ['Note', 'one\nPayload-Oxum: 1.1'],
      ['Note', 'two'],
    ];
    expect(parseBagTags(formatBagTags(tags))).toEqual(tags);
    expect(() => formatBagTags([['a:b', '']])).toThrow(/label/);
    expect(() => parseBagTags('no colon')).toThrow(/Label: value/);
  });

  it('reads declarations in either spelling', () => {
    expect(parseBagDeclaration(BAG_DECLARATION.replace('Version: 1.0', 'version: 0.97'))).toEqual({
      version: '0.97',
      encoding: 'UTF-8',
    });
    expect(() => parseBagDeclaration('')).toThrow(/BagIt-Version/);
  });

  it('tells manifests by name', () => {
    expect(
      ['manifest-sha512.txt', 'tagmanifest-md5.txt', 'manifest-constructor.txt'].map(bagManifestKind),
    ).toEqual([{ algorithm: 'sha512', lists: 'payload' }, { algorithm: 'md5', lists: 'tags' }, undefined]);
  });
});
