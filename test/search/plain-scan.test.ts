import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createLab } from '../support/lab.ts';
import { plainScan } from './plain-scan.ts';
import { queries, steps, take } from './random-history.ts';
import { index, search } from './searching.ts';

it('finds what a plain scan finds, after every step of any history and whatever state the index is in', async () => {
  const answers = { fresh: 0, stale: 0, withFiles: 0 };
  await fc.assert(
    fc.asyncProperty(steps, fc.array(queries, { minLength: 3, maxLength: 3 }), async (history, asked) => {
      const lab = createLab({ pageSize: 5, runRows: 7 });
      for (const step of history) {
        await take(lab, step);
        for (const query of asked) {
          const { found, warnings } = await search(lab, query);
          expect(found).toEqual(await plainScan(lab, query));
          if (found.length > 0)
            answers[warnings.some(({ code }) => code === 'StaleIndex') ? 'stale' : 'fresh'] += 1;
          if (found[0]?.files.length > 0) answers.withFiles += 1;
        }
      }
      await index(lab);
      expect(await index(lab)).toMatchObject({ status: 'unchanged', pointers_read: 0, manifests_read: 0 });
      const { warnings } = await search(lab, { allRevisions: true, file: '*' });
      expect(warnings.map(({ code }) => code)).not.toContain('StaleIndex');
    }),
    { seed: 19, numRuns: 60 },
  );
  expect(Math.min(...Object.values(answers))).toBeGreaterThan(100);
});
