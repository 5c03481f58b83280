import { readFile } from 'node:fs/promises';
import { PutObjectCommand, S3Client } from '@aws-sdk/client-s3';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { runCli, startCli, startLocal } from '../support/cli.ts';
import { findProgram } from '../support/programs.ts';

const MARKUP_NAME = '<script>alert(1)<script><img src=x onerror=alert(1)>.txt';
const CRATE = {
  '@context': 'https://w3id.org/ro/crate/1.1/context',
  '@graph': [
    { '@id': 'ro-crate-metadata.json', '@type': 'CreativeWork', about: { '@id': './' } },
    { '@id': './', '@type': 'Dataset', name: '<b>Plate 9</b>' },
  ],
};

let local: Awaited<ReturnType<typeof startLocal>>;
let browser: Awaited<ReturnType<typeof chromium.launch>>;
let page: Awaited<ReturnType<typeof browser.newPage>>;
let origin: string;
/** Script errors, dialogs, breaches of the content policy, and requests that leave or carry the token. */
const mishaps: string[] = [];

beforeAll(async () => {
  const executablePath = process.env.BALER_CHROMIUM || findProgram('chromium');
  // Without versions, overwriting a file damages the package, which the page must then find.
  local = await startLocal(['--settle', '0', '--no-versioning']);
  browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  const address = new URL(local.console_url);
  origin = address.origin;
  const context = await browser.newContext({
    reducedMotion: 'reduce',
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  page = await context.newPage();
  page.on('pageerror', (error) => mishaps.push(error.message));
  page.on('dialog', (dialog) => mishaps.push(dialog.message()) && dialog.dismiss());
  page.on(
    'console',
    (message) => /Security Policy|Trusted/.test(message.text()) && mishaps.push(message.text()),
  );
  page.on('request', (request) => {
    const sent = `${request.url().split('#')[0]} ${request.headers().referer}`;
    if (!sent.startsWith(`${origin}/`) || sent.includes(address.hash.slice('#token='.length)))
      mishaps.push(sent);
  });
  await page.goto(local.console_url);
  await shown(page.getByRole('heading', { name: 'Settings' }));
});

afterEach(() => expect(mishaps.splice(0)).toEqual([]));

afterAll(async () => {
  await browser?.close();
  await local?.stop();
});

const shown = (locator) => locator.waitFor();
const press = (name) => page.getByRole('button', { name, exact: true }).click();
const follow = (name) => page.getByRole('link', { name, exact: true }).click();

async function upload(key: string, text: string) {
  const credentials = { accessKeyId: 'test', secretAccessKey: 'test' };
  const s3 = new S3Client({ endpoint: local.endpoint, forcePathStyle: true, credentials });
  await s3
    .send(new PutObjectCommand({ Bucket: local.bucket, Key: key, Body: text }))
    .finally(() => s3.destroy());
}

async function baler(args: string[], input?: string) {
  return (await runCli([...args, '--json'], { env: local.env, input })).json();
}

async function completeRun(runId: string) {
  await upload(`omics/${runId}/out.txt`, runId);
  const detail = { status: 'COMPLETED', runId, runOutputUri: `s3://lab-data/omics/${runId}` };
  await baler(
    ['event', '-'],
    JSON.stringify({ source: 'aws.omics', 'detail-type': 'Run Status Change', detail }),
  );
}

/** In both themes, and at a phone's width. */
async function expectAccessible() {
  await page.locator('.skeleton').first().waitFor({ state: 'detached' });
  if (await page.evaluate('typeof axe === "undefined"')) await page.evaluate(axe.source);
  for (const [colorScheme, width] of [
    ['dark', 375],
    ['light', 1280],
  ] as const) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    const { violations } = await page.evaluate('axe.run({ resultTypes: ["violations"], preload: false })');
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect(serious.map(({ id, nodes }) => [page.url(), colorScheme, id, nodes[0].html])).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(width);
  }
}

it('ignores the event of a source that is off, and packages the next once it is on', async () => {
  const omics = (checked) =>
    page.getByRole('switch', { name: 'AWS HealthOmics', checked }).and(page.locator('[aria-busy=false]'));
  await omics(true).press('Space');
  await shown(omics(false));
  await page.reload();
  await shown(omics(false));
  await follow('Jobs');
  await shown(page.getByText('No jobs yet'));

  await completeRun('1');
  await shown(page.getByRole('row', { name: /Ignored.*HealthOmics run/ }));

  await follow('Settings');
  await omics(false).click();
  await shown(omics(true));
  await follow('Jobs');
  await completeRun('2');
  await shown(page.getByRole('row', { name: /Created.*omics\/2/ }));
  await expectAccessible();
  await follow('Packages');
  await shown(page.getByRole('link', { name: 'omics/2' }));
  expect(await page.getByRole('link', { name: /^omics\// }).allTextContents()).toEqual(['omics/2']);
  await expectAccessible();
});

it('flips a switch back and says why when the change is refused', async () => {
  const error = { code: 'AccessDenied', message: 'You may not write the settings.' };
  await page.route('**/api/sources/omics', (route) => route.fulfill({ status: 403, json: { error } }), {
    times: 1,
  });
  await page.goto(`${origin}/settings`);

  await page.getByRole('switch', { name: 'AWS HealthOmics' }).click();

  await shown(page.getByRole('alert').getByText(error.message));
  expect(await page.getByRole('switch', { name: 'AWS HealthOmics' }).isChecked()).toBe(true);
});

it("saves a source's options, and adds and removes a watch", async () => {
  await page.goto(`${origin}/settings`);
  await page.locator('summary', { hasText: 'Options' }).first().click();
  await page.getByLabel('Never under').first().fill('s3://lab-data/scratch/');
  await page.getByLabel('Settle time').first().press('Enter');
  await shown(page.getByText('Saved', { exact: true }));
  await press('Add a watch');
  await page.getByLabel('Prefix', { exact: true }).fill('s3://lab-data/scope/');
  await expectAccessible();
  await press('Start watching');
  await shown(page.getByRole('heading', { name: 's3://lab-data/scope/' }));
  await upload('scope/slide-1/a.tif', 'a');

  await page.reload();
  await shown(page.getByText('every folder, except 1 prefix'));
  await follow('Jobs');
  await shown(page.getByRole('row', { name: /scope\/slide-1\/.*quiet time/ }));
  await follow('Settings');
  await press('Remove');
  await press('Remove the watch');
  await shown(page.getByText('Nothing is watched'));
});

it('retries a failed job once its cause is fixed', async () => {
  await baler(['send', 's3://lab-data/runs/late']);
  await page.goto(`${origin}/jobs?status=failed`);
  await follow('runs/late');
  await shown(page.getByRole('alert').getByText('EmptyFolder'));
  await expectAccessible();

  await upload('runs/late/reads.txt', 'ACGT');
  await press('Retry');

  await follow('Open package');
  await shown(page.getByText('reads.txt', { exact: true }));
});

it('packages a folder from the form, and shows markup in its names as text', async () => {
  await upload(`runs/odd/<i>sub/${MARKUP_NAME}`, 'x');
  await page.goto(`${origin}/new`);
  await page.getByLabel('Folder', { exact: true }).fill('s3://lab-data/runs/odd');
  await page.getByLabel('Commit message').fill('<u>first</u>');
  await page.getByLabel('Metadata').fill('{"note": "<script>alert(2)</script>"}');
  await press('Preview');
  await shown(page.getByText('runs/odd', { exact: true }));
  await expectAccessible();
  await press('Create package');
  await follow('Open package');
  await follow('<i>sub/');
  await page.reload();

  await page.getByText(MARKUP_NAME, { exact: true }).click();
  await shown(page.getByText('<u>first</u>'));
  await press('Verify');
  await shown(page.getByText('Every file matches its hash'));
  expect(await page.locator('main').locator('script, img, i, u').count()).toBe(0);
  await expectAccessible();
  await follow('Metadata');
  await shown(page.getByText('<script>alert(2)</script>'));
});

it("shows a revision's changes and crate, copies its URI, downloads it and finds its damage", async () => {
  await upload('runs/plate/a.txt', 'abc');
  const { uri } = await baler(['pack', 's3://lab-data/runs/plate']);
  await upload('runs/plate/ro-crate-metadata.json', JSON.stringify(CRATE));
  await page.goto(`${origin}/jobs?name=plate`);
  await shown(page.getByRole('row', { name: /Created.*runs\/plate/ }));
  await page.goto(`${origin}/packages/lab-data/runs/plate?tab=changes`);
  await shown(page.getByRole('listitem').filter({ hasText: /added\s*ro-crate-metadata.json/ }));
  await follow('RO-Crate');
  await shown(page.getByText('<b>Plate 9</b>'));
  await shown(page.getByText('The crate is not valid'));
  await expectAccessible();

  await follow('Revisions');
  await page.getByRole('row').nth(2).getByRole('link').click();
  await shown(page.getByText('Older revision'));
  await press('Copy Package URI');
  await shown(page.getByText('Copied'));
  expect(await page.evaluate('navigator.clipboard.readText()')).toBe(uri);

  await page.getByLabel('Format').selectOption('sha256sums');
  const [download] = await Promise.all([page.waitForEvent('download'), press('Download')]);
  expect(await readFile(await download.path(), 'utf8')).toMatch(/^ba7816bf\w{56} {2}a\.txt\n$/);

  await upload('runs/plate/a.txt', 'xyz');
  await press('Verify');
  await shown(page.getByRole('listitem').filter({ hasText: /changed\s*a\.txt/ }));
});

it('lets in a second tab, and refuses a browser with no token and a page of another origin', async () => {
  const sibling = await page.context().newPage();
  await sibling.goto(`${origin}/packages`);
  await shown(sibling.getByLabel('Bucket'));
  await sibling.close();

  const stranger = await browser.newPage();
  await stranger.goto(`${origin}/jobs`);
  await shown(stranger.getByRole('heading', { name: /needs the console’s link/ }));
  expect(await stranger.evaluate('fetch("/api/jobs").then((response) => response.status)')).toBe(401);

  await stranger.route(`${local.endpoint}/`, (route) =>
    route.fulfill({ contentType: 'text/html', body: '' }),
  );
  await stranger.goto(local.endpoint);
  const answered = stranger.waitForResponse(`${origin}/api/sources/omics`);
  await stranger.setContent(
    `<form method="post" action="${origin}/api/sources/omics"><button>Send</button></form>`,
  );
  await stranger.getByRole('button').click();
  expect(await (await answered).json()).toMatchObject({ error: { code: 'ForeignOrigin' } });
  await stranger.close();
});

it('serves the same stack from baler console, and says so when that has stopped', async () => {
  const running = startCli(['console', '--json'], { env: local.env });
  const tab = await browser.newPage();
  try {
    const [line] = await running.waitFor('stdout', /^.*\n/);
    await tab.goto(JSON.parse(line).console_url);
    await shown(tab.getByText(`--endpoint-url ${local.endpoint}`));
  } finally {
    expect((await running.stop()).code).toBe(0);
  }
  await tab.getByRole('link', { name: 'Packages' }).click();
  await shown(tab.getByRole('alert').getByText('Check that Baler is still running'));
});
