import type { CheckWarning } from '@baler/registry';
import { type Crate, type Entity, isIsoDate } from '@baler/ro-crate';
import { excerpt, PackagingError } from '@baler/store';
import type { CitationDetails } from './formats.ts';

const DOI = /^(?:doi:|https?:\/\/(?:dx\.)?doi\.org\/)?(10\.\d{4,9}\/[^\s{}\\\p{C}]+)$/iu;
const ORCID = /^https?:\/\/orcid\.org\/(?:\d{4}-){3}\d{3}[\dX]$/;

export interface Creator {
  readonly name: string;
  /** Set only where the source tells the parts apart. Baler does not guess at them. */
  readonly family?: string | undefined;
  readonly given?: string | undefined;
  readonly kind?: 'Personal' | 'Organizational' | undefined;
  readonly orcid?: string | undefined;
}

export interface Citation extends Omit<CitationDetails, 'creator'> {
  readonly creators: readonly Creator[];
  readonly year: string;
  readonly name: string;
  readonly topHash: string;
  readonly uri: string;
}

/** The crate speaks first, since it is part of what is cited. `year` is that of the revision, for a crate with no date. */
export function citationOf(
  revision: Pick<Citation, 'name' | 'topHash' | 'uri' | 'year'>,
  crate: Crate | undefined,
  details: CitationDetails,
): { citation: Citation; missing: string[]; warnings: CheckWarning[] } {
  const [stated, given] = [crate && factsIn(crate), factsOf(details)];
  const warnings: CheckWarning[] = [];
  const missing: string[] = [];
  const pick = <Field extends keyof Facts>(field: Field): Facts[Field] => {
    const first: Facts[Field] | undefined = stated?.[field];
    const second = given[field];
    if (first && second && JSON.stringify(first) !== JSON.stringify(second)) {
      const message = `The crate gives the ${field}, so --${field} was not used. To change it, use "baler crate set".`;
      warnings.push({ code: 'FlagUnused', message });
    }
    if (!first && !second) missing.push(field);
    return first ?? second;
  };
  const [creators = [], title, publisher] = [pick('creator'), pick('title'), pick('publisher')];
  const [license, doi] = [pick('license'), pick('doi')];
  if (missing.length > 0) {
    const message = `The citation has no ${missing.join(', ')}. Give ${missing.map((field) => `--${field}`).join(', ')}, or put them in the package's crate.`;
    warnings.push({ code: 'CitationIncomplete', message });
  }
  const date = crate?.root.text('datePublished');
  const year = date !== undefined && isIsoDate(date) ? date.slice(0, 4) : revision.year;
  return { citation: { ...revision, year, creators, title, publisher, license, doi }, missing, warnings };
}

interface Facts extends Omit<CitationDetails, 'creator'> {
  readonly creator: readonly Creator[] | undefined;
}

function factsOf({ creator = [], title, publisher, doi, license }: CitationDetails): Facts {
  const bareDoi = doi === undefined ? undefined : DOI.exec(doi.trim())?.[1];
  if (doi !== undefined && bareDoi === undefined)
    throw new PackagingError(
      'InvalidRequest',
      `${excerpt(doi)} is not a DOI. Write it as in 10.5281/zenodo.1234.`,
    );
  const creators = creator.flatMap((text): Creator[] => {
    const name = line(text);
    const [, family, given] = /^([^,]+), ([^,]+)$/.exec(name ?? '') ?? [];
    return name === undefined ? [] : [{ name, family, given }];
  });
  return {
    creator: creators[0] && creators,
    title: line(title),
    publisher: line(publisher),
    license: line(license),
    doi: bareDoi,
  };
}

function factsIn(crate: Crate): Facts {
  const { root } = crate;
  const [authors, creators] = [creatorsIn(crate, 'author'), creatorsIn(crate, 'creator')];
  const identifiers = [
    ...root.references('identifier'),
    ...crate.follow(root, 'identifier').flatMap((identifier) => identifier.texts('value')),
    root.id,
  ];
  const [license] = root.references('license');
  // A licence that is described only inside the crate has an id that means nothing outside it.
  const isLocal = license !== undefined && !URL.canParse(license);
  return {
    creator: [authors, creators].find((list) => list.length > 0),
    title: line(root.text('name')),
    publisher: creatorsIn(crate, 'publisher')[0]?.name,
    license: line((isLocal && crate.get(license)?.text('name')) || license),
    doi: identifiers.map((text) => DOI.exec(text)?.[1]).find(Boolean),
  };
}

function creatorsIn(crate: Crate, property: string): Creator[] {
  return crate.root.values(property).flatMap((value): Creator[] => {
    const entity = crate.entityOf(value);
    const [family, given] = ['familyName', 'givenName'].map((part) => line(entity?.text(part)));
    const name = line(
      typeof value === 'string' ? value : (entity?.text('name') ?? [given, family].join(' ')),
    );
    return name === undefined ? [] : [{ name, ...(family && given && { family, given }), ...kindOf(entity) }];
  });
}

function kindOf(entity: Entity | undefined): Pick<Creator, 'kind' | 'orcid'> {
  if (entity?.is('Organization')) return { kind: 'Organizational' };
  return entity?.is('Person') ? { kind: 'Personal', orcid: ORCID.exec(entity.id)?.[0] } : {};
}

/** One line of text with no control characters, which XML cannot hold. Undefined if nothing is left. */
function line(text: string | undefined): string | undefined {
  return (
    text
      ?.toWellFormed()
      .replace(/[\s\p{Cc}\ufffe\uffff]+/gu, ' ')
      .trim() || undefined
  );
}
