import { displayFolder, excerpt, type Folder, quote, type Warning } from '@baler/store';
import type { SourceSettings } from './event-source.ts';

type Prefixes = Pick<SourceSettings, 'include_prefixes' | 'ignore_prefixes'>;

const MISTAKES: readonly (readonly [RegExp, string])[] = [
  [/.s3:\/\/|[,;]\s*$/is, 'looks like a list, but it is one prefix. Give each prefix on its own.'],
  [
    /[*?]|\{.*\}|\[.*\]/s,
    'looks like a glob, but a prefix is matched letter by letter. Spell out each folder.',
  ],
  [/\s$/, 'ends in white space, which is matched too. Remove it.'],
];

/** A bare bucket is that bucket, and not every bucket whose name starts so. */
export function asUriStart(prefix: string): string {
  return /^s3:\/\/[^/]+$/.test(prefix) ? `${prefix}/` : prefix;
}

/** Why the source leaves the folder alone, if it does. */
export function outsidePrefixes(source: string, settings: Prefixes, folder: Folder): string | undefined {
  const uri = displayFolder(folder);
  const covers = (prefix: string): boolean => uri.startsWith(asUriStart(prefix));
  const ignored = settings.ignore_prefixes.find(covers);
  if (ignored !== undefined)
    return `The ${source} source ignores ${quote(ignored)}, and ${quote(uri)} is in there.`;
  if (settings.include_prefixes.length === 0 || settings.include_prefixes.some(covers)) return undefined;
  return `${quote(uri)} is under none of the prefixes that the ${source} source includes.`;
}

/** A key can hold any of these characters, so such a prefix is saved all the same. */
export function prefixWarnings(
  settings: { readonly [Name in keyof Prefixes]?: readonly string[] | undefined },
): Warning[] {
  return (['include_prefixes', 'ignore_prefixes'] as const).flatMap((setting) =>
    (settings[setting] ?? []).flatMap((prefix): Warning[] => {
      const [, mistake] = MISTAKES.find(([shape]) => shape.test(prefix)) ?? [];
      const effect = setting === 'ignore_prefixes' ? 'keep nothing out' : 'let nothing in';
      const message = `${excerpt(prefix)} in ${setting} will probably ${effect}. It ${mistake}`;
      return mistake ? [{ code: 'UnlikelyPrefix', message }] : [];
    }),
  );
}
