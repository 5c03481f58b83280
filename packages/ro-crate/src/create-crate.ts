import { quoted } from '@baler/manifest';
import type { Crate } from './crate.ts';
import { CrateError } from './crate-error.ts';
import { isIsoDate } from './iso-date.ts';
import { readCrate } from './read-crate.ts';
import { METADATA_FILE, SPECIFICATION, specificationVersion } from './vocabulary.ts';

export interface NewCrate {
  readonly name?: string | undefined;
  readonly description?: string | undefined;
  /** A URL, which becomes a link to a licence entity, or text such as an SPDX id. */
  readonly license?: string | undefined;
  /** ISO 8601. The library never reads the clock. */
  readonly datePublished: string;
  /** Default 1.2. The workflow profiles are written for 1.1. */
  readonly version?: '1.1' | '1.2' | '1.3' | undefined;
}

/** A descriptor and a root that says nothing, not even a date. */
export function blankCrate(
  contextUrl = `${SPECIFICATION}/1.2/context`,
  version = specificationVersion(contextUrl),
): Crate {
  const descriptor = {
    '@id': METADATA_FILE,
    '@type': 'CreativeWork',
    conformsTo: { '@id': `${SPECIFICATION}/${version}` },
    about: { '@id': './' },
  };
  const graph = [descriptor, { '@id': './', '@type': 'Dataset' }];
  return readCrate(JSON.stringify({ '@context': contextUrl, '@graph': graph }));
}

/** A crate with a descriptor and a root. It is valid once it has a name, a description and a licence. */
export function createCrate({ name, description, license, datePublished, version = '1.2' }: NewCrate): Crate {
  if (typeof datePublished !== 'string') {
    throw new CrateError('invalid', 'A new crate needs "datePublished" as text. Write it as "2026-03-02".');
  }
  if (!isIsoDate(datePublished)) {
    throw new CrateError(
      'invalid',
      `${quoted(datePublished)} is not an ISO 8601 date. Write it as 2026-03-02.`,
    );
  }
  const crate = blankCrate(`${SPECIFICATION}/${version}/context`, version);
  crate.update('./', { name, description, datePublished, license });
  if (license !== undefined && /^https?:\/\/\S+$/i.test(license)) {
    crate.add({ '@id': license, '@type': 'CreativeWork', name: license });
    crate.update('./', { license: { '@id': license } });
  }
  return crate;
}
