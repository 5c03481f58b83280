import { readFile } from 'node:fs/promises';
import { beforeAll, describe, expect, it } from 'vitest';
import { runAsWritten } from '../support/doc-commands.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import type { Console } from './rig/browser.ts';

const RUN = 'wgs/20260614_NV0217_Liver-HX7K2';
const AT_RUN = `/packages/lab-data/${RUN}`;
const MARKUP_NAME = '<script>alert(1)<script><img src=x onerror=alert(1)>.txt';
const ODD_NAME = "S12 é'(1)+%.bam";
const SVG =
  '<svg xmlns="http://www.w3.org/2000/svg" width="240" height="60"><rect width="200" height="60" fill="teal"/><script>alert(3)</script></svg>';
const README = `# Liver, run 217

See [the counts](tables/counts.csv). <script>alert(4)</script> [Bad](javascript:alert(5))

![Coverage](qc/coverage.svg) ![A badge](http://elsewhere.example/badge.svg)
`;
const CRATE = {
  '@context': 'https://w3id.org/ro/crate/1.1/context',
  '@graph': [
    { '@id': 'ro-crate-metadata.json', '@type': 'CreativeWork', about: { '@id': './' } },
    { '@id': './', '@type': 'Dataset', name: '<b>Plate 9</b>' },
  ],
};

/** Runs a script, and with it tries every way to the console that a page has. */
const report = (origin) => `<!doctype html><title>Report</title><p id="said">No script ran</p><script>
  const stores = (() => { try { return localStorage.length === 0; } catch { return false; } })();
  const tries = [
    () => fetch('${origin}/api/search?bucket=lab-data', { credentials: 'include' }).then((answer) => answer.text()),
    () => fetch('${origin}/api/sources/omics', { method: 'POST', mode: 'no-cors', credentials: 'include', body: '{"settle_seconds":7}' }).then((answer) => answer.text()),
    async () => parent.document.title,
    async () => parent.sessionStorage.getItem('baler-token'),
    async () => document.cookie,
  ];
  Promise.all(tries.map((one) => one().catch(() => ''))).then((got) => { said.textContent = 'The script got [' + got.join('') + ']' + (stores ? ', and has storage' : ''); });
</script>`;

export function scientistsWork(lab: Console) {
  describe('a scientist', () => {
    let me: Awaited<ReturnType<Console['visitAs']>>;
    let first: { top_hash: string; uri: string };
    const listed = () => me.page.locator('.row-link').allTextContents();
    const searchFor = async (text, names) => {
      await me.page.getByRole('searchbox').fill(text);
      await me.page.waitForURL((url) => url.searchParams.get('q') === text);
      await expect.poll(listed, { timeout: 30_000 }).toEqual(names);
    };

    beforeAll(async () => {
      await lab.pack('runs/kidney', { 'k.txt': 'k' }, ['--metadata', '{"tissue": "Kidney"}']);
      const many = Object.fromEntries(Array.from({ length: 31 }, (_, at) => [`many/${100 + at}.log`, 'x']));
      const files = {
        ...many,
        'README.md': README,
        [`reads/${ODD_NAME}`]: Buffer.from([31, 139, 0, 1]),
        [`<i>sub/${MARKUP_NAME}`]: '<u>text</u>',
        'qc/coverage.svg': SVG,
        'qc/multiqc_report.html': report(lab.origin),
        'tables/counts.csv': Buffer.from('\ufeffgene;"S12; left"\r\n<b>ALB</b>;4000\r\n', 'utf16le'),
        'notes.md': '<b onclick="alert(6)">Bold</b>',
        'big.log': 'line\n'.repeat(60_000),
      };
      first = await lab.pack(RUN, files, [
        '--metadata',
        '{"tissue": "Liver", "lane": 1}',
        '-m',
        '<u>First</u> pass',
      ]);
      await lab.baler(['tag', 'add', first.uri, 'paper-2026']);
      me = await lab.visitAs('viewer');
    });

    it('finds a run by any part of its name, its metadata or its files, and sorts by date', async () => {
      await me.open('/packages');
      await me.sees('2 packages');
      expect(await listed()).toEqual([RUN, 'runs/kidney']);
      await me.follow('Oldest');
      await expect.poll(listed).toEqual(['runs/kidney', RUN]);
      await me.follow('By name');
      await me.page.getByRole('columnheader', { name: 'Revisions' }).waitFor();
      await searchFor('HX7K2', [RUN]);
      await searchFor('meta:tissue=kidney', ['runs/kidney']);
      await searchFor('first liver ', [RUN]);
      await searchFor('S12', []);
      await me.follow('Look for it in the names of files');
      await me.sees('1 package');
      await me.isAccessible();
      await me.follow(`reads/${ODD_NAME}`);
      await me.sees('Download this file to open it');
      await me.page.getByRole('navigation', { name: 'Breadcrumb' }).getByText('Packages').click();
      expect(await me.page.getByRole('searchbox').inputValue()).toBe('file:"*S12*"');
      await me.page.getByRole('searchbox').fill('since:yesterday');
      await me.alerts('is not a date');
    });

    it('sees its size, tags and README, in which nothing runs and nothing is fetched from elsewhere', async () => {
      await me.open(AT_RUN);
      await me.sees(/39 files · .* · <u>First<\/u> pass/);
      await me.sees('paper-2026');
      await me.page.getByRole('heading', { name: 'Liver, run 217' }).waitFor();
      await me.page.getByRole('img', { name: 'Coverage' }).waitFor();
      expect(await me.page.locator('.prose').innerHTML()).not.toMatch(/alert|elsewhere/);
      await me.isAccessible();
      await me.follow('the counts');
      await me.page.getByRole('columnheader', { name: 'S12; left' }).waitFor();
      await me.page.getByRole('cell', { name: '<b>ALB</b>' }).waitFor();
      await me.isAccessible();
    });

    it('walks and searches its files without losing the keyboard, and sees markup as text', async () => {
      await me.open(AT_RUN);
      await me.page.getByRole('link', { name: 'many/' }).press('Enter');
      await me.sees('100.log');
      await me.keepsFocus();
      await me.page.getByRole('link', { name: 'Next page' }).press('Enter');
      await me.sees('130.log');
      await me.keepsFocus();
      await me.page.getByRole('searchbox').fill('ONERROR');
      await me.sees('1 match');
      await me.page.getByRole('link', { name: MARKUP_NAME }).click();
      await me.page.reload();
      await me.sees('<u>text</u>');
      expect(await me.page.locator('main').locator('script, img, i, u').count()).toBe(0);
      await me.open(`${AT_RUN}?file=notes.md`);
      await me.page.getByText('Bold').click();
      expect(await me.page.locator('.prose').innerHTML()).toContain('<b>Bold</b>');
      // Chromium reports a handler as soon as the sanitiser has parsed it.
      expect(lab.mishaps.splice(0)).toEqual([expect.stringContaining('inline event handler')]);
      await me.open(`${AT_RUN}?file=big.log`);
      await me.sees('This is only part of the file');
    });

    it('downloads the pinned version of a file under its own name', async () => {
      await lab.upload(RUN, { [`reads/${ODD_NAME}`]: 'overwritten' });
      await me.open(`${AT_RUN}?${new URLSearchParams({ file: `reads/${ODD_NAME}` })}`);
      const [download] = await Promise.all([me.page.waitForEvent('download'), me.press('Download')]);
      expect(download.suggestedFilename()).toBe(ODD_NAME);
      expect([...(await readFile(await download.path()))]).toEqual([31, 139, 0, 1]);
    });

    it("opens a report whose scripts run, and get nothing from the console even with an administrator's rights", async () => {
      const admin = await lab.visitAs('admin');
      await admin.open(`${AT_RUN}?file=qc/multiqc_report.html`);
      const said = admin.page.frameLocator('iframe').getByText('The script got');
      expect(await said.textContent()).toBe('The script got []');
      // S3 itself sends no sandbox of its own, as the local stack does.
      await admin.page.route('**/multiqc_report.html?versionId=*', async (route) =>
        route.fulfill({ contentType: 'text/html', body: await (await route.fetch()).body() }),
      );
      await admin.page.reload();
      expect(await said.textContent()).toBe('The script got [], and has storage');
      expect((await lab.baler(['sources', 'show', 'omics'])).settle_seconds).toBe(0);
      await admin.isAccessible();
      await admin.page.context().close();
    });

    it('sees a revision become an older one, compares any two, and cites one', async () => {
      await me.open(AT_RUN);
      await me.page.getByText('Latest', { exact: true }).waitFor();
      await lab.pack(RUN, { 'second.txt': '2' }, ['--keep-edits']);
      const third = await lab.pack(RUN, { 'third.txt': '3' }, [
        '--metadata',
        '{"tissue": "Liver", "lane": 2}',
      ]);
      await me.sees('Older revision');
      await me.follow('Open the latest');
      await me.follow('Revisions');
      await me.page.getByText('Shown', { exact: true }).waitFor();
      await me.isAccessible();
      await me.follow(`Compare ${first.top_hash.slice(0, 12)} with the one shown`);
      await me.sees(/2 added, 1 changed/);
      await me.page
        .getByRole('listitem')
        .filter({ hasText: /lane\s*1\s*2/ })
        .waitFor();
      await me.isAccessible();

      await me.follow('Cite');
      await me.follow('BibTeX');
      await me.sees('@misc');
      expect(await me.copy('Citation')).toBe(
        (await lab.baler(['cite', third.uri, '--format', 'bibtex'])).citation,
      );
      expect(await me.copy('Package URI')).toBe(third.uri);
      await me.isAccessible();
    });

    it("is refused another package's hash", async () => {
      await me.open(`/packages/lab-data/runs/kidney?hash=${first.top_hash}`);
      await me.alerts('is not a revision of runs/kidney');
      expect(await me.page.getByText('README.md').count()).toBe(0);
    });

    it("reads a package's crate", async () => {
      await lab.pack('runs/plate', { 'ro-crate-metadata.json': JSON.stringify(CRATE) });
      await me.open('/packages/lab-data/runs/plate?tab=crate');
      await me.sees('<b>Plate 9</b>');
      await me.sees('The crate is not valid');
      await me.isAccessible();
    });

    it('is never handed an overwritten file as the right one', async () => {
      await lab.pack('runs/rot', { 'a.txt': 'abc', 'b.log': 'b'.repeat(300_000) }, [], 'lab-scratch');
      await me.open('/packages/lab-scratch/runs/rot');
      const command = await me.copy('Install command');
      // S3 keeps whole seconds, and a file counts as rewritten once it is newer than its manifest.
      await new Promise((resolve) => setTimeout(resolve, 1100));
      await lab.upload('runs/rot', { 'a.txt': 'xyz', 'b.log': 'b'.repeat(300_000) }, 'lab-scratch');
      const direct = command.replace(/ --endpoint-url \S+/, '');
      expect(await runAsWritten(direct, await temporaryDir(), lab.local.env)).toMatchObject({ code: 1 });

      if (!lab.isHosted) {
        await me.press('Verify');
        await me.page
          .getByRole('listitem')
          .filter({ hasText: /changed\s*a\.txt/ })
          .waitFor();
        await me.press('Download');
        await me.alerts('"a.txt" is changed');
      }
      await me.open('/packages/lab-scratch/runs/rot?file=a.txt');
      await me.alerts('"a.txt" is changed');
      await me.press('Download');
      await me.sees('Download it all the same');
      await me.open('/packages/lab-scratch/runs/rot?file=b.log');
      await me.sees('RewrittenFiles');
    });

    it('exports a package, here or by a command', async () => {
      await me.open('/packages/lab-data/runs/kidney');
      await me.page.getByText('Other commands').click();
      const folder = await temporaryDir();
      const commands = `${await me.copy('Verify command')}\n${await me.copy('Export command')}\nls`;
      const run = await runAsWritten(commands.replace(/ --endpoint-url \S+/g, ''), folder, lab.local.env);
      expect(run).toMatchObject({ code: 0, stdout: expect.stringMatching(/^runs-kidney.zip$/m) });
      expect(await me.page.getByLabel('Format').count()).toBe(lab.isHosted ? 0 : 1);
      if (lab.isHosted) return;
      await me.page.getByLabel('Format').selectOption('sha256sums');
      const [download] = await Promise.all([me.page.waitForEvent('download'), me.press('Download')]);
      expect(await readFile(await download.path(), 'utf8')).toMatch(/^8254c329\w{56} {2}k\.txt\n$/);
    });
  });
}
