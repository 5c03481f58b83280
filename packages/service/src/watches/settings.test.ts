import { expect, it } from 'vitest';
import { objectCreatedEvent } from '../../../../test/support/memory-stack.ts';
import { createWatchedStack } from '../../../../test/support/watched-stack.ts';
import { compilePattern } from '../events/event-pattern.ts';
import { addWatch, listWatches } from '../stack/stored-watches.ts';
import { removeWatch } from './change-watch.ts';
import { objectRules, readyRules } from './watch-rules.ts';

it('fills in the defaults, and the final slash', async () => {
  const { stack, watch } = createWatchedStack();
  await watch({ prefix: 's3://lab-data/runs' });
  await watch({ prefix: 's3://lab-data/runs-2/' });
  expect(await listWatches(stack)).toMatchObject([
    { prefix: 's3://lab-data/runs/', depth: 2, quiet_seconds: 300, announce_only: false },
    { prefix: 's3://lab-data/runs-2/' },
  ]);
});

it.each([
  [{ prefix: 's3://lab-data/' }, 'overlaps the watch on "s3://lab-data/taken/"'],
  [{ prefix: 's3://lab-data/taken' }, 'overlaps'],
  [{ prefix: 's3://lab-data/taken/deeper/' }, 'overlaps'],
  [{ prefix: 'lab-data/runs' }, 'must look like s3://bucket/prefix/'],
  [{ prefix: 's3://lab-data/runs/*/' }, 'not a glob'],
  [{ prefix: 's3://lab-data/runs//' }, 'doubled'],
  [{ prefix: 's3://lab-data/.quilt/' }, 'registry'],
  [{ prefix: 's3://elsewhere/runs/' }, "not one of this stack's"],
  [{ prefix: 's3://lab-data/a/b/c/' }, 'Give 4 for each folder in it'],
  [{ depth: 0 }, 'depth'],
  [{ quiet_seconds: -1 }, 'quiet_seconds'],
  [{ max_wait_seconds: 60 }, 'shorter than the quiet time'],
  [{ sentinel: '../done' }, 'relative to the folder'],
  [{ sentinel: '*.done' }, 'not a glob'],
  [{ ignore: ['!keep'] }, 'in "ignore"'],
  [{ defaults: { package_name: 'a/b' } }, 'differs for each folder'],
  [{ defaults: { registry: 's3://elsewhere' } }, "not one of this stack's"],
  [{ quiet: 5 }, '"quiet"'],
])('refuses %j, with the reason', async (settings, reason) => {
  const { stack, watch } = createWatchedStack();
  await watch({ prefix: 's3://lab-data/taken/' });
  await expect(watch(settings)).rejects.toMatchObject({
    code: 'InvalidRequest',
    message: expect.stringContaining(reason),
  });
  expect(await listWatches(stack)).toHaveLength(1);
});

it('lets only one of two racing, overlapping watches in', async () => {
  const { stack, watch } = createWatchedStack();
  await Promise.allSettled([watch(), watch({ prefix: 's3://lab-data/runs/r1/' })]);
  expect(await listWatches(stack)).toHaveLength(1);
});

it('keeps to what the construct declares', async () => {
  const lab = createWatchedStack({
    watchable: ['s3://lab-data/in/'],
    watches: [{ prefix: 's3://lab-data/in/a/' }],
  });
  await expect(lab.watch()).rejects.toThrow('outside the prefixes that this stack can watch');
  await expect(removeWatch(lab.stack, 's3://lab-data/in/a')).rejects.toThrow('declared in the construct');
  await expect(removeWatch(lab.stack, 's3://lab-data/in/b')).rejects.toThrow(
    'The watches are on "s3://lab-data/in/a/"',
  );

  await addWatch(lab.stack, { prefix: 's3://lab-data/in/b/' });
  const redeployed = { ...lab.stack, config: { ...lab.stack.config, watchable: ['s3://lab-data/in/a/'] } };
  expect((await listWatches(redeployed))[1]?.inactive).toContain('outside the prefixes');
});

it('has rules for the watchable prefixes, in either spelling, and not for a registry', () => {
  const watchable = ['s3://lab-data/my runs/', 's3://whole/'];
  const matches = (rules: typeof objectRules, event: object) =>
    rules(watchable).some(({ pattern }) => compilePattern(pattern)(event));
  const objects = [
    'lab-data:my runs/a',
    'lab-data:my+runs/a',
    'lab-data:other/a',
    'whole:other/a',
    'whole:.quilt/a',
  ];
  const heard = objects.filter((name) => {
    const [bucket, key = ''] = name.split(':');
    return matches(objectRules, objectCreatedEvent(key, bucket));
  });
  expect(heard).toEqual(['lab-data:my runs/a', 'lab-data:my+runs/a', 'whole:other/a']);

  const ready = (prefix: string) => ({
    source: 'baler',
    'detail-type': 'package-objects-ready',
    detail: { bucket: 'lab-data', prefix },
  });
  expect(['my runs/r1/', 'other/r1/'].map((prefix) => matches(readyRules, ready(prefix)))).toEqual([
    true,
    false,
  ]);
});
