import {
  FormatError,
  isJsonArray,
  isJsonObject,
  type JsonValue,
  manifestJson,
  parseJson,
} from '@baler/manifest';
import { clip } from '../limits.ts';

export const REDACTED = '[redacted]';

/** Longer text is cut before it is searched, which bounds the time that the patterns take. */
export const MAX_SEARCHED_CHARS = 8192;

/** Tested on a name in snake case. A "secretome", a "tokenizer" and a "sort_key" are not secrets. */
const SECRET_NAME = new RegExp(
  [
    'passw(?:or)?d|passphrase|secret(?!om|ion|ed|or)|token(?!s|i[sz])|credential|webhook',
    '(?:api|access|private|account|licen[cs]e|encryption|signing|session|ssh|master|client|app)_?key',
    '(?:^|_)(?:pwd|auth|authorization|bearer|cookie|creds|pat|sas|jwt|hook_url|connection_string)(?:_|$)',
    '(?:^|(?:db|user|smtp|ftp|proxy|admin|mysql|pg)_?)pass$',
  ].join('|'),
);
/** Secret in a URL's query, though ordinary as the name of a pipeline's parameter. */
const SECRET_QUERY_NAME = /^(?:key|code|sig|(?:x-\w+-)?signature)$/i;

const KNOWN_SECRETS = [
  /-----BEGIN [A-Z ]{0,30}PRIVATE KEY[\s\S]*/g,
  /\b(?:AKIA|ASIA)[A-Z0-9]{16}\b/g,
  /\b(?:gh[pousr]_|github_pat_|glpat-|xox[abeprs]-|sk-|[sr]k_live_|hf_|npm_|dckr_pat_|AIza)[\w-]{20,}/g,
  /\beyJ[\w+/=-]{16,}(?:\.[\w-]+){0,2}/g,
  /(?<=\b(?:Bearer|Authorization: ?Basic) )[\w+/=.~-]{8,}/gi,
  /(?<=hooks\.slack\.com\/|webhook\.office\.com\/|discord(?:app)?\.com\/api\/webhooks\/)[^\s"']+/gi,
];
const URL_USER = /(?<=:\/\/)(?:[^\s/@:"']*:(?!\d+\/)[^\s"']{0,256}?|[^\s/@:"']+)@(?:[^\s/@"']*@)*/g;
const QUERY_PAIR = /(?<=[?&#;])([\w.%-]{1,64})=[^&#;\s"']+/g;
/** `name=`, `name: `, `"name": ` and `--name `. */
const LABEL = /(?<![\w.-])(?:([\w.-]{1,64})\\?["']? ?[=:] *|--([\w.-]{1,64}) +)/g;
const LABELLED_VALUE = /\[redacted\]|\\"[^"]*"?|"(?:[^"\\]|\\.)*"?|'[^']*'?|[^\s&;]+/y;

export function isSecretName(name: string): boolean {
  const words = name.slice(0, MAX_SEARCHED_CHARS).replace(/([a-z\d])([A-Z])/g, '$1_$2');
  return SECRET_NAME.test(words.toLowerCase().replace(/[^a-z\d]+/g, '_'));
}

/** Such as "H3K27ac" or "HeLaS3". */
const MAX_ABBREVIATION_CHARS = 10;
/** Such as "data", "hg38" or "RunA1SampleB2". */
const WORDS = /^[A-Z]?[a-z]{2,}(?:[A-Z][a-z]{2,}|[A-Z]?\d)*$/;

/**
 * A path or a name, such as "/data/RunA1/SampleB2". A key can have slashes too, so three parts must be
 * words, and no long part may have the stray small letters among capitals that keys are full of.
 */
function isMadeOfWords(text: string): boolean {
  const parts = text.split(/[/_-]/);
  const isScrambled = (part: string): boolean =>
    part.length > MAX_ABBREVIATION_CHARS && /[A-Z]/.test(part) && /(?<![a-z])[a-z](?![a-z])/.test(part);
  const worded = parts.filter((part) => WORDS.test(part));
  return !text.includes('+') && worded.length >= 3 && !parts.some(isScrambled);
}

/** Keys change case and mix in digits far more often than names and paths do. Digests have one case. */
function looksRandom(text: string): boolean {
  if (!/^[\w+/=-]{32,}$/.test(text) || /^[acgtun]+$/i.test(text) || isMadeOfWords(text)) return false;
  const rises = text.match(/[a-z](?=[A-Z])/g)?.length ?? 0;
  const digitEdges = text.match(/[a-z](?=\d)|\d(?=[a-z])/gi)?.length ?? 0;
  return rises >= 2 && (rises + digitEdges) / text.length >= 0.18;
}

function redactLabelled(text: string): string {
  let result = '';
  let from = 0;
  for (const label of text.matchAll(LABEL)) {
    if (label.index < from || !isSecretName(label[1] ?? label[2] ?? '')) continue;
    const start = label.index + label[0].length;
    result += text.slice(from, start) + REDACTED;
    // The end of a list or an object cannot be found in text that did not parse.
    if (/^(?!\[redacted\])[[{]/.test(text.slice(start, start + REDACTED.length))) return result;
    LABELLED_VALUE.lastIndex = start;
    from = start + (LABELLED_VALUE.exec(text)?.[0].length ?? 0);
  }
  return result + text.slice(from);
}

function redactJson(value: JsonValue): JsonValue {
  if (typeof value === 'string') return redactSecrets(value);
  if (isJsonArray(value)) return value.map(redactJson);
  if (!isJsonObject(value)) return value;
  const label = value.get('name') ?? value.get('key');
  const isSecretPair = typeof label === 'string' && isSecretName(label);
  return new Map(
    Array.from(value, ([key, member]) => {
      const isSecret = isSecretName(key) || (isSecretPair && key === 'value');
      return [redactSecrets(key), isSecret && typeof member !== 'boolean' ? REDACTED : redactJson(member)];
    }),
  );
}

function parsedContainer(text: string): JsonValue | undefined {
  if (!/^\s*[[{]/.test(text)) return undefined;
  try {
    return parseJson(text);
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

/** The text, cut to 8,192 characters, without what looks like a secret: also inside URLs, commands and JSON. */
export function redactSecrets(whole: string): string {
  const text = clip(whole, MAX_SEARCHED_CHARS);
  const json = parsedContainer(text);
  if (json === undefined) return redactPlain(text);
  const redacted = manifestJson(redactJson(json));
  // JSON keeps its spelling unless it hides something, which a repeated key can do from the parser too.
  return redacted === manifestJson(json) && redactPlain(text) === text ? text : redacted;
}

function redactPlain(text: string): string {
  if (looksRandom(text)) return REDACTED;
  const withoutKnown = KNOWN_SECRETS.reduce((rest, pattern) => rest.replace(pattern, REDACTED), text);
  return redactLabelled(
    withoutKnown
      .replace(URL_USER, `${REDACTED}@`)
      .replace(QUERY_PAIR, (pair, name: string) =>
        SECRET_QUERY_NAME.test(name) ? `${name}=${REDACTED}` : pair,
      ),
  );
}
