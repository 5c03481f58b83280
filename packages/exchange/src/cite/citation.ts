import { unescape as percentDecoded } from 'node:querystring';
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
  const warnings = (crate ? unusedIn(crate) : []).map(
    (message): CheckWarning => ({ code: 'CitationIncomplete', message }),
  );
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
    const message = `The citation has no ${missing.join(', ')}. Give ${missing.map((field) => `--${field}`).join(', ')}, or complete the package's crate.`;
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
  const bareDoi = doi === undefined ? undefined : doiIn(doi.trim());
  if (doi !== undefined && bareDoi === undefined)
    throw new PackagingError(
      'InvalidRequest',
      `${excerpt(doi)} is not a DOI. Write it as in 10.5281/zenodo.1234.`,
    );
  const creators = creator.flatMap((text) => line(text) ?? []).map((name) => ({ name }));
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
    doi: identifiers.map(doiIn).find(Boolean),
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

function doiIn(text: string): string | undefined {
  return DOI.exec(/^https?:/i.test(text) ? percentDecoded(text) : text)?.[1];
}

/** What the crate has, and a citation cannot use. */
function unusedIn(crate: Crate): string[] {
  const date = crate.root.text('datePublished');
  const nameless = ['author', 'creator'].filter(
    (property) => creatorsIn(crate, property).length < crate.root.values(property).length,
  );
  return [
    ...nameless.map(
      (property) =>
        `One "${property}" of the crate has no name, and was left out. Give that entity a "name".`,
    ),
    ...(date === undefined || isIsoDate(date)
      ? []
      : [
          `The crate's datePublished, ${excerpt(date)}, is not written as YYYY-MM-DD, so the year is the revision's.`,
        ]),
  ];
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
