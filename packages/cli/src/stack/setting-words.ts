import { MAX_METADATA_DEPTH } from '@baler/pack';
import { SOURCES, type SourceName, toPlainSettings } from '@baler/service';
import { parseJsonInput, quote } from '@baler/store';
import { UsageError } from '../command.ts';

/** Reads SETTING=VALUE words by the types in the source's schema, so that a new setting needs no code here. */
export function parseSettingWords(source: SourceName, words: readonly string[]): Record<string, unknown> {
  const types = settingTypes(source);
  const usage = `Give SETTING=VALUE, as in settle_seconds=120. The settings are ${[...types.keys()].join(', ')}.`;
  if (words.length === 0) throw new UsageError(usage);
  const changes: Record<string, unknown> = {};
  for (const word of words) {
    const [, spelling = '', text = ''] = /^([^=]*)=(.*)$/s.exec(word) ?? [];
    const name = spelling.replaceAll('-', '_');
    const type = types.get(name);
    if (type === undefined) throw new UsageError(`${quote(word)} sets nothing. ${usage}`);
    const value = parseValue(name, type, text);
    changes[name] = type === 'array' ? [changes[name] ?? [], value].flat() : value;
  }
  return changes;
}

/** No words mean every setting but the toggle, which is too weighty to change unnamed. */
export function parseSettingNames(source: SourceName, words: readonly string[]): string[] {
  const known = [...settingTypes(source).keys()];
  if (words.length === 0) return known.filter((name) => name !== 'enabled');
  return words.map((word) => {
    const name = word.replaceAll('-', '_');
    if (known.includes(name)) return name;
    throw new UsageError(`${quote(word)} is not a setting of ${source}. Choose from ${known.join(', ')}.`);
  });
}

function settingTypes(source: SourceName): Map<string, string> {
  const fields = Object.entries(SOURCES[source].changes.shape);
  return new Map(fields.map(([name, schema]) => [name, schema.unwrap().type]));
}

function parseValue(name: string, type: string, text: string): unknown {
  if (type === 'string' || type === 'enum') return text;
  if (type === 'array' && !text.startsWith('[')) return text === '' ? [] : text;
  const input = {
    subject: `The value of ${name}`,
    code: 'InvalidRequest',
    maxDepth: MAX_METADATA_DEPTH,
  } as const;
  return toPlainSettings(parseJsonInput(text, input));
}
