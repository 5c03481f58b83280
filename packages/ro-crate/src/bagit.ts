import { createHash, getHashes } from 'node:crypto';
import { markedEncoding, quoted, strictDecoder, ZERO_BYTES } from '@baler/manifest';
import { CrateError } from './crate-error.ts';

export const BAG_DECLARATION = 'BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n';

/** Python's names for the full-length digests, which bagit-python uses. */
const PYTHON_NAMES = new Map([
  ['blake2b', 'blake2b512'],
  ['blake2s', 'blake2s256'],
]);
const MAX_BAG_LINE_CHARS = 65_536;
const LONGEST_MARK_BYTES = 3;

const digestHexLengths = new Map<string, number>();

export interface BagManifestKind {
  /** As `node:crypto` takes it. */
  readonly algorithm: string;
  readonly lists: 'payload' | 'tags';
}

export type BagTag = readonly [label: string, value: string];

export interface BagDeclaration {
  readonly version: string;
  readonly encoding: string;
}

export interface BagManifestLine {
  /** Lower-case hex. */
  readonly digest: string;
  /** From the top of the bag, so payload starts with "data/". */
  readonly path: string;
}

/**
 * What a file at the top of a bag lists. Undefined for other files, and for algorithms that Node lacks.
 * RFC 8493 spells SHA3-256 as "sha3256", and bagit-python as "sha3_256".
 */
export function bagManifestKind(name: string): BagManifestKind | undefined {
  const [, tag, spelled] = /^(tag)?manifest-([a-z0-9]+(?:[_-][0-9]+)?)\.txt$/.exec(name) ?? [];
  // A SHAKE digest has no set length.
  if (spelled === undefined || spelled.startsWith('shake')) return undefined;
  const bare = (text: string): string => text.replace(/[_-]/g, '');
  const algorithm = getHashes().find((known) => bare(known) === (PYTHON_NAMES.get(spelled) ?? bare(spelled)));
  return algorithm === undefined ? undefined : { algorithm, lists: tag ? 'tags' : 'payload' };
}

function digestHexLength(algorithm: string): number {
  const length = digestHexLengths.get(algorithm) ?? createHash(algorithm).digest('hex').length;
  digestHexLengths.set(algorithm, length);
  return length;
}

/** The lines of a streamed tag file that are not blank, whatever ends them. */
export async function* bagLines(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  encoding = 'UTF-8',
): AsyncGenerator<string> {
  const decode = decoderFor(encoding);
  let rest = '';
  for await (const chunk of chunks) {
    const lines = (rest + decode(chunk)).split(/[\r\n]/);
    if (lines.some((line) => line.length > MAX_BAG_LINE_CHARS)) {
      throw new CrateError(
        'limit',
        `A tag file has a line over ${MAX_BAG_LINE_CHARS} characters. Make the bag again.`,
      );
    }
    rest = lines.pop() ?? '';
    yield* lines.filter((line) => line.trim() !== '');
  }
  rest += decode();
  if (rest.trim() !== '') yield rest;
}

/** Takes a file's chunks in order, and then nothing. A byte order mark outranks the declared encoding. */
function decoderFor(encoding: string): (chunk?: Uint8Array) => string {
  let decoder: ReturnType<typeof strictDecoder> | undefined;
  let opening: Uint8Array = Buffer.alloc(0);
  return (chunk) => {
    if (!decoder && chunk) opening = Buffer.concat([opening, chunk]);
    if (chunk && opening.length < LONGEST_MARK_BYTES) return '';
    const bytes = decoder ? chunk : opening;
    let text: string;
    try {
      decoder ??= strictDecoder(opening, encoding);
      text = decoder.decode(bytes, { stream: chunk !== undefined });
    } catch (cause) {
      throw undecodable(`cannot be read as ${quoted(markedEncoding(opening) ?? encoding)}`, cause);
    }
    if (text.includes('\0')) throw undecodable(ZERO_BYTES);
    return text;
  };
}

function undecodable(problem: string, cause?: unknown): CrateError {
  return new CrateError('unreadable', `A tag file ${problem}. Save it as UTF-8, and say so in bagit.txt.`, {
    cause,
  });
}

/** `bag-info.txt`, in order. Labels may repeat, and an indented line continues the one before. */
export function parseBagTags(text: string): BagTag[] {
  const tags: [string, string][] = [];
  for (const line of text.split(/[\r\n]/)) {
    if (line.trim() === '') continue;
    const last = tags.at(-1);
    const colon = line.indexOf(':');
    if (last && /^[ \t]/.test(line)) last[1] += `\n${line.trim()}`;
    else if (colon > 0) tags.push([line.slice(0, colon).trim(), line.slice(colon + 1).trim()]);
    else throw new CrateError('unreadable', `${quoted(line)} is not a tag. Write it as "Label: value".`);
  }
  return tags;
}

export function formatBagTags(tags: readonly BagTag[]): string {
  const lines = tags.map(([label, value]) => {
    if (label === '' || label !== label.trim() || /[:\r\n]/.test(label)) {
      throw new CrateError(
        'invalid',
        `${quoted(label)} cannot be a tag's label. Remove colons, line breaks and outer spaces.`,
      );
    }
    const parts = value.split(/[\r\n]/).map((part) => part.trim());
    return `${label}: ${parts.filter(Boolean).join('\n  ')}\n`;
  });
  return lines.join('');
}

/** `bagit.txt`. Labels are taken in any case, because RO-Crate's own example writes "BagIt-version". */
export function parseBagDeclaration(text: string): BagDeclaration {
  const tags = new Map(parseBagTags(text).map(([label, value]) => [label.toLowerCase(), value]));
  const version = tags.get('bagit-version') ?? '';
  const encoding = tags.get('tag-file-character-encoding');
  if (/^(?:0\.9[3-7]|1\.0)$/.test(version) && encoding) return { version, encoding };
  throw new CrateError(
    'unreadable',
    `bagit.txt declares no known version and encoding. Write it as ${quoted(BAG_DECLARATION)}.`,
  );
}

/** Before version 1.0 a percent sign was not escaped, so `%25` stands for itself. */
export function parseBagManifestLine(line: string, algorithm: string, version = '1.0'): BagManifestLine {
  const [, digest = '', spelled = ''] = /^([0-9a-f]+)[ \t]+\*?(.+)$/is.exec(line) ?? [];
  if (digest.length !== digestHexLength(algorithm)) {
    throw new CrateError(
      'unreadable',
      `${quoted(line)} is not a ${algorithm} digest and a path. Make the manifest again.`,
    );
  }
  const escapes = version === '1.0' ? /%(?:0a|0d|25)/gi : /%0[ad]/gi;
  const path = spelled.replace(escapes, decodeURIComponent).replace(/^\.\//, '');
  return { digest: digest.toLowerCase(), path: insideBag(path) };
}

/**
 * One line, with its line feed. RFC 8493 escapes every "%", but bagit-python never decodes "%25". So one is
 * escaped only where it would be taken for an escape, and both kinds of reader find a name like "50%.txt".
 */
export function formatBagManifestLine({ digest, path }: BagManifestLine): string {
  return `${digest}  ${insideBag(path).replace(/[\r\n]|%(?=0a|0d|25)/gi, encodeURIComponent)}\n`;
}

function insideBag(path: string): string {
  if (!/^(?:$|[/\\~]|[a-z]:)|(?:^|[/\\])\.\.(?:[/\\]|$)/i.test(path)) return path;
  throw new CrateError(
    'invalid',
    `The path ${quoted(path)} leaves the bag. Give it from the top of the bag, as in "data/a.txt".`,
  );
}
