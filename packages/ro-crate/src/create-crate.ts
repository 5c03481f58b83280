import { quoted } from '@baler/manifest';
import type { Crate } from './crate.ts';
import { CrateError } from './crate-error.ts';
import { isIsoDate } from './iso-date.ts';
import { readCrate } from './read-crate.ts';
import { METADATA_FILE, SPECIFICATION } from './vocabulary.ts';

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
  const specification = `${SPECIFICATION}/${version}`;
  const descriptor = {
    '@id': METADATA_FILE,
    '@type': 'CreativeWork',
    conformsTo: { '@id': specification },
    about: { '@id': './' },
  };
  const graph = [descriptor, { '@id': './', '@type': 'Dataset' }];
  const crate = readCrate(JSON.stringify({ '@context': `${specification}/context`, '@graph': graph }));
  crate.update('./', { name, description, datePublished, license });
  if (license !== undefined && /^https?:\/\/\S+$/i.test(license)) {
    crate.add({ '@id': license, '@type': 'CreativeWork', name: license });
    crate.update('./', { license: { '@id': license } });
  }
  return crate;
}
