import { createHash } from 'node:crypto';

export const CRATE = 'ro-crate-metadata.json';

/** A valid 1.1 crate that describes these files. */
export function crateText(files: string[] = [], root: object = {}, others: object[] = []) {
  const graph = [
    {
      '@id': CRATE,
      '@type': 'CreativeWork',
      conformsTo: { '@id': 'https://w3id.org/ro/crate/1.1' },
      about: { '@id': './' },
    },
    {
      '@id': './',
      '@type': 'Dataset',
      name: 'Liver',
      description: 'Read counts',
      license: 'CC0-1.0',
      datePublished: '2026-03-02',
      hasPart: files.map((id) => ({ '@id': id })),
      ...root,
    },
    ...files.map((id) => ({ '@id': id, '@type': id.endsWith('/') ? 'Dataset' : 'File' })),
    ...others,
  ];
  return JSON.stringify({ '@context': 'https://w3id.org/ro/crate/1.1/context', '@graph': graph });
}

/** A crate that records one run of main.nf. */
export function runCrateText(parameters: Record<string, string> = {}) {
  const values = Object.entries(parameters).map(([name, value]) => ({
    '@id': `#${name}`,
    '@type': 'PropertyValue',
    name,
    value,
  }));
  return crateText([], { mainEntity: { '@id': 'main.nf' }, hasPart: [{ '@id': 'main.nf' }] }, [
    { '@id': 'main.nf', '@type': ['File', 'SoftwareSourceCode', 'ComputationalWorkflow'], name: 'rnaseq' },
    {
      '@id': '#run',
      '@type': 'CreateAction',
      instrument: { '@id': 'main.nf' },
      object: values.map((value) => ({ '@id': value['@id'] })),
    },
    ...values,
  ]);
}

/** A bag's files, by their paths in it. */
export function bagOf(payload: Record<string, string>, algorithm = 'sha512') {
  const data = Object.entries(payload).map(([path, text]) => [`data/${path}`, text]);
  const lines = data.map(([path, text]) => `${createHash(algorithm).update(text).digest('hex')}  ${path}\n`);
  return {
    ...Object.fromEntries(data),
    'bagit.txt': 'BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n',
    [`manifest-${algorithm}.txt`]: lines.reverse().join(''),
  };
}

/** Makes a workflow the registry's default that wants a message, and a summary with the name "Liver". */
export function requireLiver(lab) {
  const summary = { required: ['name'], properties: { name: { const: 'Liver' } } };
  lab.put(
    {
      'schema.json': JSON.stringify({ required: ['ro_crate'], properties: { ro_crate: summary } }),
      '.quilt/workflows/config.yml': JSON.stringify({
        version: '1',
        default_workflow: 'liver',
        workflows: { liver: { name: 'Liver', metadata_schema: 'liver', is_message_required: true } },
        schemas: { liver: { url: `s3://${lab.bucket}/schema.json` } },
      }),
    },
    '',
  );
}
