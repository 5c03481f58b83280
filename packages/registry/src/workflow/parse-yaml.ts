import { messageOf, PackagingError, shorten } from '@baler/store';
import { LineCounter, parseDocument, type Tags, visit } from 'yaml';

const MAX_YAML_DEPTH = 100;
/** Uses of one anchor, multiplied through the aliases inside it. */
const MAX_YAML_ALIASES = 1000;

/** PyYAML, which quilt3 uses, reads y, n, 1e3, 09 and a lone "." as text. The yaml package does not. */
const TEXT_IN_PYYAML = /^(?:[yYnN]|[-+]?[\d_]*[eE][-+]?\d+|[-+]?[\d_.]*[eE]\d+|[-+]?\._*|0\d*[89]\d*)$/;

/** Parses YAML 1.1: "no" is a boolean, merge keys work, and the last of two equal keys wins. */
export function parseYaml(text: string, subject: string): unknown {
  const lineCounter = new LineCounter();
  // YAML ends a line at a lone CR too, which the yaml package overlooks.
  const document = parseDocument(text.replace(/\r\n?/g, '\n'), {
    version: '1.1',
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: 'error',
    customTags: likePyYaml,
    lineCounter,
  });
  visit(document, {
    Collection: (_key, _node, path) => {
      if (path.filter((ancestor) => 'items' in ancestor).length < MAX_YAML_DEPTH) return;
      throw new PackagingError(
        'LimitExceeded',
        `${subject} nests over ${MAX_YAML_DEPTH} levels. Flatten it.`,
      );
    },
  });
  const error = document.errors[0] ?? document.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
  if (error !== undefined) {
    const { line, col } = lineCounter.linePos(error.pos[0]);
    throw new SyntaxError(`${shorten(error.message)} at line ${line}, column ${col}`);
  }
  try {
    return document.toJS({ maxAliasCount: MAX_YAML_ALIASES });
  } catch (cause) {
    if (!messageOf(cause).startsWith('Excessive alias count')) throw cause;
    throw new PackagingError(
      'LimitExceeded',
      `${subject} uses an anchor over ${MAX_YAML_ALIASES} times, counting through other aliases. Use fewer.`,
      { cause },
    );
  }
}

function likePyYaml(tags: Tags): Tags {
  const text = { tag: 'tag:yaml.org,2002:str', default: true, test: TEXT_IN_PYYAML, resolve: String };
  return [text, ...tags];
}
