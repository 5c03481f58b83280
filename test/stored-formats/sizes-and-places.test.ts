import { expect, it } from 'vitest';
import { judgeLifecycle } from '../../packages/service/src/doctor/lifecycle.ts';
import { docPage, firstBlock } from '../support/doc-pages.ts';
import { refusalOf } from '../support/refusal.ts';
import { restore } from './fixture.ts';
import { FROZEN, objectOf, REFUSABLE_KINDS } from './kinds.ts';

it.for(REFUSABLE_KINDS)('refuses an oversized $what at $key', async (kind) => {
  const lab = restore(FROZEN);
  const { key } = objectOf(kind);
  const read = lab.store.read.bind(lab.store);
  lab.store.read = async (object, options) =>
    object.key === key ? { ...(await read(object, options)), size: 2 ** 40 } : read(object, options);
  expect((await refusalOf(() => kind.open(lab, key))).code).toBe('LimitExceeded');
});

it('documents every place in which Baler stores something', () => {
  const places = FROZEN.objects.flatMap(
    ({ bucket, key }) => (bucket === 'state' ? /^[^/]+\// : /(?<=^\.quilt\/baler\/)[^/]+\//).exec(key) ?? [],
  );
  expect(places.length).toBeGreaterThan(20);
  expect(places.filter((place) => !docPage('stored-formats').includes(`\`${place}`))).toEqual([]);
});

it('suggests lifecycle rules that doctor accepts, and that spare what packages pin', () => {
  const { Rules } = JSON.parse(firstBlock('stored-formats', 'json', 'Lifecycle rules'));
  expect(judgeLifecycle(Rules).filter(({ severity }) => severity === 'warning')).toEqual([]);
  const expiring = Rules.filter((rule) => rule.NoncurrentVersionExpiration);
  const covered = FROZEN.objects.filter(({ key }) =>
    expiring.some(({ Filter }) => key.startsWith(Filter.Prefix)),
  );
  expect(new Set(covered.map(({ key }) => key.split('/')[2]))).toEqual(new Set(['hashes', 'heads', 'index']));
});
