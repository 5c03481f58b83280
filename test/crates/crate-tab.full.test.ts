import { PutObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { expect, it, onTestFinished } from 'vitest';
import { launchBrowser } from '../console/rig/browser.ts';
import { runCli, startLocal } from '../support/cli.ts';
import { CRATE, runCrateText } from '../support/sample-crate.ts';

function twoRunsOf250Parameters() {
  const parameters = Object.fromEntries(Array.from({ length: 250 }, (_, index) => [`p${index}`, 'on']));
  const crate = JSON.parse(runCrateText(parameters));
  crate['@graph'].push({
    '@id': '#again',
    '@type': 'CreateAction',
    name: 'Second try',
    instrument: { '@id': 'main.nf' },
  });
  return JSON.stringify(crate);
}

it('the console and "crate show" give every run, and say how many parameters they leave out', async () => {
  // The long settle time keeps the crate source from packaging the overwritten preview.
  const local = await startLocal(['--no-versioning', '--settle', '900']);
  onTestFinished(() => local.stop());
  const credentials = { accessKeyId: 'test', secretAccessKey: 'test' };
  const s3 = new S3Client({ endpoint: local.endpoint, forcePathStyle: true, credentials });
  onTestFinished(() => s3.destroy());
  const put = (name, Body) =>
    s3.send(new PutObjectCommand({ Bucket: 'lab-data', Key: `runs/r1/${name}`, Body }));
  await put('main.nf', 'workflow {}');
  await put('ro-crate-preview.html', 'page');
  await put(CRATE, twoRunsOf250Parameters());
  const { uri } = (await runCli(['pack', 's3://lab-data/runs/r1', '--json'], { env: local.env })).json();
  await put('ro-crate-preview.html', 'overwritten');

  const { stdout } = await runCli(['crate', 'show', uri], { env: local.env });
  expect(stdout).toMatch(/Second try.*p199 = on\s+\(200 of 250 shown\)/s);

  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(local.console_url);
  await page.getByRole('heading', { name: 'Settings' }).waitFor();
  await page.goto(new URL('/packages/lab-data/runs/r1?tab=crate', local.console_url).href);
  await page.getByText('The preview was not checked').waitFor();
  expect(await page.getByRole('main').innerText()).toMatch(
    /2 runs.*Second try.*200 of 250 parameters of the first run/s,
  );
});
