import { crateText } from './sample-crate.ts';

export const PROFILE = 'https://w3id.org/quilt/ro-crate';

export function identifier(term: string, value: unknown) {
  return { '@type': 'PropertyValue', propertyID: `${PROFILE}#${term}`, value };
}

/** A crate in Quilt's profile that lists these ids. Only `others` describe them. */
export function quiltCrate(ids: string[], root: object = {}, others: object[] = []) {
  const hasPart = ids.map((id) => ({ '@id': id }));
  const crate = JSON.parse(
    crateText([], { conformsTo: { '@id': `${PROFILE}/0.3` }, hasPart, ...root }, others),
  );
  crate['@graph'][0].about = { '@id': crate['@graph'][1]['@id'] };
  return JSON.stringify(crate);
}
