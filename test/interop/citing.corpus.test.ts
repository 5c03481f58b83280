import { dirname, join } from 'node:path';
import { citePackage } from '@baler/exchange';
import { expect, it } from 'vitest';
import { startProgram } from '../support/cli.ts';
import { corpusPath } from '../support/crate-corpus.ts';
import { packed } from '../support/exports.ts';
import { findProgram } from '../support/programs.ts';
import { CRATE, crateText } from '../support/sample-crate.ts';

const READ_BACK = `
import json, sys
from lxml import etree
from pybtex.database import parse_string

given = json.load(sys.stdin)
resource = etree.fromstring(given["datacite"].encode())
etree.XMLSchema(file=sys.argv[1]).assertValid(resource)
(entry,) = parse_string(given["bibtex"], "bibtex").entries.values()
print(json.dumps({
    "title": resource.findtext(".//{*}title"),
    "creators": [name.text for name in resource.findall(".//{*}creatorName")],
    "fields": dict(entry.fields),
    "authors": len(entry.persons.get("author", [])),
}))
`;

async function readBack(files, choices = {}) {
  const lab = await packed(files);
  const cite = async (format) =>
    (await citePackage(lab.engine, { registry: lab.bucket, name: 'runs/r1' }, { ...choices, format }))
      .citation;
  const input = JSON.stringify({ datacite: await cite('datacite'), bibtex: await cite('bibtex') });
  const python = join(dirname(findProgram('quilt3')), 'python');
  const run = await startProgram(python, ['-c', READ_BACK, corpusPath('datacite-4.7', 'metadata.xsd')], {
    input,
  }).finished;
  expect(run.code, run.stderr).toBe(0);
  expect(run.json().fields.version).toBe(lab.topHash);
  return run.json();
}

it.each([
  [
    '</title><x a="&amp;"> ]]>',
    String.raw`{\textless{}/title\textgreater{}\textless{}x a="\&amp;"\textgreater{} ]]\textgreater{}}`,
  ],
  [
    '}}, doi = {x} @misc{b,',
    String.raw`{\textbraceright{}\textbraceright{}, doi = \textbraceleft{}x\textbraceright{} @misc\textbraceleft{}b,}`,
  ],
  [
    '\\input{/etc} 50% $x_1$ #\\',
    String.raw`{\textbackslash{}input\textbraceleft{}/etc\textbraceright{} 50\% \$x\_1\$ \#\textbackslash{}}`,
  ],
  ['A and B, C, D, ü 🧬', '{A and B, C, D, ü 🧬}'],
])('keeps %j as text', async (text, inTex) => {
  const choices = {
    title: text,
    creator: [text, 'Core'],
    publisher: text,
    license: `https://example.org/${text}`,
  };
  const read = await readBack({ a: 'one' }, choices);
  expect(read).toMatchObject({ title: text, creators: [text, 'Core'], authors: 2, fields: { title: inTex } });
  expect(Object.keys(read.fields)).toEqual(['title', 'publisher', 'year', 'url', 'version', 'note']);
});

it('is valid with nothing known', async () => {
  expect(await readBack({ a: 'one' })).toMatchObject({ title: '(:unav)', authors: 0 });
});

it('is valid with all that a crate can say, control characters included', async () => {
  const orcid = 'https://orcid.org/0000-0000-0000-0000';
  const root = {
    name: 'a\u0000b\nc',
    author: { '@id': orcid },
    identifier: 'doi:10.5072/a_b',
    publisher: 'Core',
  };
  const crate = crateText([], root, [
    { '@id': orcid, '@type': 'Person', familyName: 'Family', givenName: 'Given' },
  ]);
  expect(await readBack({ [CRATE]: crate })).toMatchObject({
    title: 'a b c',
    creators: ['Family, Given'],
    fields: { doi: '10.5072/a_b' },
  });
});
