import { removePackage, SEARCH_INDEX_PREFIX } from '@baler/registry';
import { PackagingError } from '@baler/store';
import fc from 'fast-check';
import { hashOf, MANIFESTS } from '../simulation/oracle/quilt-format.ts';
import type { Lab } from '../support/lab.ts';
import { pointersOf } from './plain-scan.ts';
import { dyingAt, index, pushLikeQuilt3, putManifest } from './searching.ts';

const one = fc.constantFrom;
const name = one('runs/r1', 'runs/r1-b', 'runs/r10', 'Liver/x');
const metadata = one(
  undefined,
  { project: 'LIVER', lane: 1 },
  { project: 'Kidney', lane: '1', pipeline: { version: '3.14' } },
  { lane: 12, samples: [{ id: 'S1' }, { id: 'S12' }] },
);
const message = one(undefined, 'First pass', 'liver, again');
const keys = fc.subarray(['a.bam', 'b.txt', 'qc/c.bam'], { minLength: 1 });
const pick = <Item>(items: Item[], at: number): Item | undefined => items[at % items.length];

const ignoreRefusal = (error) => {
  if (!(error instanceof PackagingError)) throw error;
};

/** Each kind of step: its weight, its arguments, and what it does. */
const STEPS = {
  pack: [
    4,
    { name, metadata, message, keys, folder: one('f1', 'f2') },
    async (lab, { name, metadata, message, keys, folder }) => {
      lab.put(Object.fromEntries(keys.map((key) => [key, key])), `${folder}/`);
      const source_prefix = `s3://${lab.bucket}/${folder}/`;
      await lab.run({ source_prefix, package_name: name, metadata, commit_message: message });
    },
  ],
  edit: [
    2,
    { name, sample: one('S1', 'S12') },
    (lab, { name, sample }) => {
      lab.put({ 'sheet.csv': `path,sample\na.bam,${sample}` }, 'notes/');
      const file_metadata = { uri: `s3://${lab.bucket}/notes/sheet.csv` };
      return lab.edit({ set: { approved: true }, file_metadata }, { package_name: name });
    },
  ],
  quilt3Push: [
    3,
    { name, metadata, message, keys, sample: one('S1', 'S12', 1) },
    (lab, { name, keys, sample, ...rest }) =>
      pushLikeQuilt3(lab, name, { ...rest, files: Object.fromEntries(keys.map((key) => [key, { sample }])) }),
  ],
  quilt3Delete: [
    1,
    { at: fc.nat() },
    (lab, { at }) => lab.store.remove(lab.bucket, pick(pointersOf(lab), at)?.key ?? 'none'),
  ],
  remove: [
    2,
    { name, tag: one(undefined, 'latest') },
    (lab, ref) => removePackage(lab.engine, { registry: lab.bucket, ...ref }).catch(ignoreRefusal),
  ],
  repoint: [
    2,
    { at: fc.nat() },
    (lab, { at }) => {
      const topHash = pick(pointersOf(lab), at)?.topHash;
      if (!lab.store.text(lab.bucket, MANIFESTS + topHash)?.startsWith('{"')) return;
      const [header, ...entries] = lab.manifest(topHash);
      for (const entry of entries) entry.physical_keys = [`s3://archive/${at % 2}/${entry.logical_key}`];
      putManifest(lab, topHash, header, entries);
    },
  ],
  damageManifest: [1, { at: fc.nat(), loses: fc.boolean() }, damage(MANIFESTS)],
  damageIndex: [2, { at: fc.nat(), loses: fc.boolean() }, damage(SEARCH_INDEX_PREFIX)],
  index: [4, { rebuild: one(false, false, true) }, index],
  twoIndexes: [1, {}, (lab) => Promise.all([index(lab), index(lab)])],
  killedIndex: [
    2,
    { at: fc.integer({ min: 4, max: 25 }) },
    (lab, { at }) => index(lab, { through: dyingAt(at) }).catch(() => undefined),
  ],
  wait: [1, {}, (lab) => lab.clock.advance(7200)],
};

function damage(prefix: string) {
  return ({ store, bucket }: Lab, { at, loses }) => {
    const key = pick(store.keys(bucket, prefix), at) ?? 'none';
    return loses ? store.remove(bucket, key) : store.put(bucket, key, 'PAR1 damaged');
  };
}

export const steps = fc.array(
  fc.oneof(
    ...Object.entries(STEPS).map(([kind, [weight, fields]]) => ({
      weight,
      arbitrary: fc.record({ kind: fc.constant(kind), ...fields }),
    })),
  ),
  { minLength: 8, maxLength: 20 },
);

export async function take(lab: Lab, { kind, ...fields }) {
  await STEPS[kind][2](lab, fields);
  lab.clock.advance(60);
}

const CONDITIONS = {
  text: ['liver', 'R1', 's12', 'PASS'],
  meta: ['project=liver', 'lane=1', 'lane>=2', 'lane<2', 'samples.id=S1', 'pipeline.version~.1', 'approved'],
  file: ['*.bam', '*.txt'],
  fileMeta: ['sample=S1', 'sample~1', 'sample'],
  pins: ['s3://lab-data/f1/', 's3://archive/0/', 's3://archive/1/qc/', 's3://lab-data/pushed/'],
  hash: [hashOf('a.bam'), hashOf('qc/c.bam')],
  since: ['2026-01-01T00:05:00Z'],
  until: ['2026-01-01T00:07:00Z'],
};

/** Up to two conditions: with more, hardly anything would match. */
export const queries = fc
  .tuple(
    fc.boolean(),
    fc.array(
      fc.oneof(...Object.entries(CONDITIONS).map(([field, values]) => fc.tuple(one(field), one(...values)))),
      { maxLength: 2 },
    ),
  )
  .map(([allRevisions, conditions]) => ({ allRevisions, ...Object.fromEntries(conditions) }));
