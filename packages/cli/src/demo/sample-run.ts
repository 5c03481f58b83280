export const COUNTS_FILE = 'results/read-counts.tsv';
const BASES = 'ACGT';
const READ_LENGTH = 100;

/** Made-up reads, the same for the same seed. */
function fastq(sample: string, reads: number, seed: number): string {
  let state = seed;
  const nextBase = (): string => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return BASES.charAt(state >>> 30);
  };
  const record = (index: number): string =>
    `@${sample}.${index}\n${Array.from({ length: READ_LENGTH }, nextBase).join('')}\n+\n${'I'.repeat(READ_LENGTH)}\n`;
  return Array.from({ length: reads }, (_, index) => record(index + 1)).join('');
}

/** A small sequencing run, by logical key. */
export function sampleRun(runId: string): Record<string, string> {
  return {
    'samplesheet.csv': `run,sample,fastq\n${runId},S1,reads/S1.fastq\n${runId},S2,reads/S2.fastq\n`,
    'reads/S1.fastq': fastq('S1', 4000, 1),
    'reads/S2.fastq': fastq('S2', 3000, 2),
    [COUNTS_FILE]: 'sample\treads\nS1\t4000\nS2\t3000\n',
  };
}

export function sampleCrate(keys: readonly string[]): string {
  const descriptor = {
    '@id': 'ro-crate-metadata.json',
    '@type': 'CreativeWork',
    conformsTo: { '@id': 'https://w3id.org/ro/crate/1.1' },
    about: { '@id': './' },
  };
  const root = {
    '@id': './',
    '@type': 'Dataset',
    name: 'Read counts of two samples',
    description: "Made-up reads for Baler's demo.",
    datePublished: '2026-01-15',
    license: 'https://spdx.org/licenses/CC0-1.0',
    hasPart: keys.map((key) => ({ '@id': key })),
  };
  const files = keys.map((key) => ({ '@id': key, '@type': 'File' }));
  const crate = {
    '@context': 'https://w3id.org/ro/crate/1.1/context',
    '@graph': [descriptor, root, ...files],
  };
  return `${JSON.stringify(crate, null, 2)}\n`;
}

export const RECOUNT = { [COUNTS_FILE]: 'sample\treads\nS1\t4000\nS2\t2950\n' };
export const LATE_REPORT = { 'results/report.md': '# Quality report\n\nBoth samples passed.\n' };
