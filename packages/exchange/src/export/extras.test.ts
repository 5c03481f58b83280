import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { withPackage } from '@baler/registry';
import { expect, it } from 'vitest';
import { bagOf, packed, unzipped, verified } from '../../../../test/support/exports.ts';
import { URI } from '../../../../test/support/packaged.ts';
import { refusalOf } from '../../../../test/support/refusal.ts';
import { CRATE, crateText } from '../../../../test/support/sample-crate.ts';
import { temporaryDir } from '../../../../test/support/temporary-dir.ts';
import { saveExport } from './save-export.ts';

async function saved({ engine }, options) {
  const path = join(await temporaryDir(), 'out.zip');
  await withPackage(engine, URI, (pkg) => saveExport(engine, pkg, path, options));
  return { path, files: await unzipped(await readFile(path)) };
}

it.each(['zip', 'crate.zip', 'eln', 'bagit'])(
  'adds one file to a %s, which says what it is',
  async (format) => {
    const lab = await packed({ [CRATE]: crateText() });
    const { top_hash, uri } = await lab.pack({ metadata: { lane: 2 }, commit_message: 'Final' });
    const [plain, described] = [
      await saved(lab, { format }),
      await saved(lab, { format, withMetadata: true }),
    ];
    const added = Object.keys(described.files).filter((name) => !(name in plain.files));
    expect(added).toEqual([expect.stringMatching(new RegExp(`^([^/]+/)?quilt-package-${top_hash}.json$`))]);
    expect(JSON.parse(described.files[added[0]])).toMatchObject({
      uri,
      top_hash,
      message: 'Final',
      metadata: { lane: 2 },
    });
  },
);

it('keeps a bag valid, and a value of several lines one value', async () => {
  const lab = await packed({ a: 'one' });
  const info = [['Contact-Name', 'Core\nPayload-Oxum: 0.0']];
  const { path, files } = await saved(lab, { format: 'bagit', withMetadata: true, info });
  expect(files[`${lab.stem}/bag-info.txt`]).toMatch(/^Contact-Name: Core\n\s+Payload-Oxum: 0.0$/m);
  expect(await verified(path)).toMatchObject({ ok: true });
});

it.each([
  [{ format: 'zip', info: [['A', 'b']] }, 'needs the format "bagit"'],
  [{ format: 'sha256sums', withMetadata: true }, 'is none'],
  [{ format: 'bagit', info: [['payload-oxum', '1.1']] }, 'Leave it out'],
  [{ format: 'bagit', info: [['A: b', 'c']] }, 'A: b'],
  [{ format: 'bagit', info: [['A', 'b']] }, 'is a bag already'],
])('refuses %j', async (options, message) => {
  const lab = await packed(bagOf({ a: 'one' }));
  expect((await refusalOf(() => saved(lab, options))).message).toContain(message);
});
