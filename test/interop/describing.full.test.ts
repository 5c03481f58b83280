import { afterAll, expect, it } from 'vitest';
import { bucketAt } from '../e2e/bucket.ts';
import { runCli } from '../support/cli.ts';
import { startTestEmulator } from '../support/emulator.ts';
import { identifier, quiltCrate } from '../support/quilt-crate.ts';
import { startQuilt3 } from '../support/quilt3.ts';
import { CRATE } from '../support/sample-crate.ts';
import { workbook } from '../support/workbooks.ts';

const emulator = await startTestEmulator({ versioning: true });
const quilt3 = await startQuilt3(emulator.clientConfig);
afterAll(() => Promise.all([quilt3.stop(), emulator.stop()]));
for (const bucket of ['lab', 'raw']) emulator.createBucket(bucket);
const [lab, raw] = ['lab', 'raw'].map((bucket) => bucketAt(emulator.endpoint, bucket));

async function pack(...args) {
  const run = await runCli(['pack', ...args, '--json'], { env: emulator.env });
  expect(run.code, run.stderr).toBe(0);
  return run.json();
}

await lab.put('run/', { 'a_1.fq.gz': 'AC', 'a_2.fq.gz': 'GT', 'b_1.fq.gz': 'TT', 'report.html': '' });
const ROWS = [
  ['sample', 'fastq_1', 'fastq_2', 'note'],
  ['007', 's3://lab/run/a_1.fq.gz', 'a_2.fq.gz', 'é'],
  ['1.0', 'b_1.fq.gz', '', ''],
];
const joined = (separator, rows = ROWS) => rows.map((row) => row.join(separator)).join('\r\n');
const [first, second] = [{ sample: '007', note: 'é' }, { sample: '1.0' }].map((values) =>
  JSON.stringify(values),
);
const described = await quilt3.build({
  registry: 'lab',
  name: 'theirs/run',
  source: 's3://lab/run/',
  pathMetadataJson: [
    ['a_1.fq.gz', first],
    ['a_2.fq.gz', first],
    ['b_1.fq.gz', second],
  ],
});

it.each([
  ['commas.csv', joined(',')],
  ['semicolons.csv', joined(';', [['Run 1, liver'], [], ...ROWS, ['', '', '', '']])],
  ['tabs.txt', Buffer.from(`\ufeff${joined('\t')}`, 'utf16le')],
  ['sheet.xlsx', Buffer.from(workbook({ Samples: [['Run 1'], [], ...ROWS] }))],
])("gives quilt3's top hash for the sample sheet %s", async (name, content) => {
  await lab.put('sheets/', { [name]: content });
  const table = [
    '--file-metadata',
    `/sheets/${name}`,
    '--file-column',
    'fastq_1',
    '--file-column',
    'fastq_2',
  ];
  expect(await pack('s3://lab/run', ...table)).toMatchObject({ top_hash: described, warnings: [] });
});

it("gives quilt3's top hash for a crate in Quilt's profile, and quilt3 verifies it", async () => {
  const root = { identifier: identifier('packageName', 'chosen/name'), creator: { name: 'Núria' } };
  const file = {
    '@id': 'a%20b.csv',
    '@type': 'File',
    name: 'A',
    contentSize: 1,
    encodingFormat: ['text/csv'],
  };
  const crate = `\ufeff${quiltCrate(['a%20b.csv', 'img/', 's3://raw/acq/far.fcs'], root, [file])}`;
  await lab.put('assay/', { [CRATE]: crate, 'a b.csv': 'a', 'img/1': '1', unlisted: 'x' });
  await raw.put('acq/', { 'far.fcs': 'x'.repeat(9 * 1024 ** 2) });

  const { top_hash, name } = await pack('s3://lab/assay', '--crate-contents', 'listed');

  const code = `package = Package().set_dir("img", "s3://lab/assay/img/")
package.set("a b.csv", "s3://lab/assay/a b.csv", meta={"contentSize": 1, "encodingFormat": ["text/csv"]})
package.set("far.fcs", "s3://raw/acq/far.fcs").set("${CRATE}", "s3://lab/assay/${CRATE}")
package.set_meta({"package_name": "chosen/name", "creator": ["Núria"]})`;
  const ours = { registry: 'lab', name };
  expect(await quilt3.verify(ours, await quilt3.install(ours))).toBe(true);
  expect([name, top_hash]).toEqual([
    'chosen/name',
    await quilt3.revise({ ...ours, code, target: 'theirs/assay' }),
  ]);
});
