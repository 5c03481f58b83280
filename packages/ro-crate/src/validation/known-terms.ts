import { isJsonObject } from '@baler/manifest';
import type { Crate } from '../crate.ts';
import { specificationVersion } from '../vocabulary.ts';

/** The keys that a crate's context defines. Undefined if that cannot be known offline, or if `@vocab` makes every key valid. */
export async function knownTerms(crate: Crate): Promise<ReadonlySet<string> | undefined> {
  const lists = await import('./context-terms.ts');
  const terms = new Set<string>();
  for (const entry of crate.context) {
    if (isJsonObject(entry)) {
      if (entry.has('@vocab') || entry.has('@import')) return undefined;
      for (const term of entry.keys()) terms.add(term);
      continue;
    }
    const url = String(entry);
    const version = specificationVersion(url);
    const vocabulary = /^https?:\/\/w3id\.org\/ro\/terms\/(workflow-run|test)(?:\/context|#|\/)?$/.exec(
      url,
    )?.[1];
    let list: string;
    if (version === '1.1') list = lists.TERMS_1_1;
    else if (version === '1.2' || version === '1.3') list = lists.TERMS_1_1 + lists.LATER_TERMS;
    else if (vocabulary) list = vocabulary === 'test' ? lists.TESTING_TERMS : lists.WORKFLOW_RUN_TERMS;
    else return undefined;
    for (const term of list.trim().split(/\s+/)) terms.add(term);
  }
  return terms.size > 0 ? terms : undefined;
}
