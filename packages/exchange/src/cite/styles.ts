import { XmlNode, XmlText } from '@aws-sdk/xml-builder';
import type { Citation, Creator } from './citation.ts';

const DATACITE = 'http://datacite.org/schema/kernel-4';
/** DataCite's own codes for a value that its schema requires and that nobody has given. */
const [UNAVAILABLE, TO_BE_ASSIGNED] = ['(:unav)', '(:tba)'];

/** The schema's anyURI is stricter than a browser. Any other licence is given as text alone. */
const PLAIN_URL = /^https?:\/\/[\w.-]+(?:\/(?:[\w./~+?=&-]|%[\da-f]{2})*)?(?:#[\w.-]*)?$/i;

/** BibTeX counts braces even after a backslash, so those are spelled out too. */
const TEX_WORDS: Readonly<Record<string, string>> = {
  '\\': 'textbackslash',
  '{': 'textbraceleft',
  '}': 'textbraceright',
  '~': 'textasciitilde',
  '^': 'textasciicircum',
  '<': 'textless',
  '>': 'textgreater',
  '|': 'textbar',
};

export const STYLES = { text: asText, bibtex: asBibtex, datacite: asDatacite };

function asText({ creators, year, title, publisher, license, doi, name, topHash, uri }: Citation): string {
  const sentences = [
    [creators.map(listedName).join('; '), `(${year})`].filter(Boolean).join(' '),
    title && `${title} [Data set]`,
    publisher,
    `Quilt package ${name}, revision ${topHash}`,
    license && `Licence: ${license}`,
  ];
  const links = [doi && `https://doi.org/${encodeURIComponent(doi).replaceAll('%2F', '/')}`, uri];
  return `${[...sentences.map((sentence) => sentence?.replace(/([^.])$/, '$1.')), ...links].filter(Boolean).join(' ')}\n`;
}

function listedName({ name, family, given }: Creator): string {
  return family ? `${family}, ${given}` : name;
}

function asBibtex({ creators, year, title, publisher, license, doi, name, topHash, uri }: Citation): string {
  // Braces keep an "and" or a comma in a name from splitting it, and a title's capitals as they are.
  const braced = (text: string): string => `{${tex(text)}}`;
  const author = ({ name: whole, family, given = '' }: Creator): string =>
    family ? `${braced(family)}, ${/\band\b|,/i.test(given) ? braced(given) : tex(given)}` : braced(whole);
  const fields = {
    author: creators.map(author).join(' and '),
    title: title && braced(title),
    publisher: publisher && tex(publisher),
    year,
    doi,
    url: uri,
    version: topHash,
    note: tex(
      [`Quilt package ${name}, revision ${topHash}`, ...(license ? [`Licence: ${license}`] : [])].join('. '),
    ),
  };
  const lines = Object.entries(fields).flatMap(([field, value]) =>
    value ? `  ${field} = {${value}},\n` : [],
  );
  return `@misc{${name.replace(/[^A-Za-z0-9]+/g, '-')}-${topHash.slice(0, 12)},\n${lines.join('')}}\n`;
}

function tex(text: string): string {
  return text.replace(/[\\{}~^<>|#$%&_]/g, (character) => {
    const word = TEX_WORDS[character];
    return word ? `\\${word}{}` : `\\${character}`;
  });
}

function asDatacite({ creators, year, title, publisher, license, doi, topHash, uri }: Citation): string {
  const people: readonly Creator[] = creators.length > 0 ? creators : [{ name: UNAVAILABLE }];
  const rightsURI = PLAIN_URL.exec(license ?? '')?.[0];
  const resource = element('resource', { xmlns: DATACITE }, [
    element('identifier', { identifierType: 'DOI' }, doi ?? TO_BE_ASSIGNED),
    element('creators', {}, people.map(creatorElement)),
    element('titles', {}, [element('title', {}, title ?? UNAVAILABLE)]),
    element('publisher', {}, publisher ?? UNAVAILABLE),
    element('publicationYear', {}, year),
    element('resourceType', { resourceTypeGeneral: 'Dataset' }, 'Quilt package'),
    element('alternateIdentifiers', {}, [
      element('alternateIdentifier', { alternateIdentifierType: 'URI' }, uri),
    ]),
    element('version', {}, topHash),
    license && element('rightsList', {}, [element('rights', { rightsURI }, license)]),
  ]);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${resource}\n`;
}

function creatorElement(creator: Creator): XmlNode {
  const { family, given, kind, orcid } = creator;
  return element('creator', {}, [
    element('creatorName', { nameType: kind }, listedName(creator)),
    given && element('givenName', {}, given),
    family && element('familyName', {}, family),
    orcid &&
      element('nameIdentifier', { nameIdentifierScheme: 'ORCID', schemeURI: 'https://orcid.org' }, orcid),
  ]);
}

function element(
  name: string,
  attributes: Readonly<Record<string, string | undefined>>,
  content: string | readonly (XmlNode | '' | undefined)[],
): XmlNode {
  const children =
    typeof content === 'string'
      ? [new XmlText(content)]
      : content.flatMap((child) => (child ? ['\n', child] : []));
  const node = new XmlNode(name, typeof content === 'string' ? children : [...children, '\n']);
  for (const [attribute, value] of Object.entries(attributes))
    if (value !== undefined) node.addAttribute(attribute, value);
  return node;
}
