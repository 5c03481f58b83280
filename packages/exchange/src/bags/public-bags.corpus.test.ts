import { expect, it } from 'vitest';
import { corpusPath } from '../../../../test/support/crate-corpus.ts';
import { verified } from '../../../../test/support/exports.ts';
import { CRATE } from '../../../../test/support/sample-crate.ts';

it('agrees with bagit-python on the public bags', async () => {
  expect(await verified(corpusPath('crates', 'bag-rainfall'))).toMatchObject({ ok: true });
  expect(await verified(corpusPath('crates', 'bag-stub'))).toMatchObject({
    ok: false,
    extra: expect.arrayContaining([`data/${CRATE}`]),
  });
});
