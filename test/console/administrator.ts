import { beforeAll, describe, expect, it } from 'vitest';
import { runAsWritten } from '../support/doc-commands.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import type { Console } from './rig/browser.ts';

export function administratorsWork(lab: Console) {
  describe('an administrator', () => {
    let me: Awaited<ReturnType<Console['visitAs']>>;
    const omics = () => me.page.getByRole('switch', { name: 'AWS HealthOmics' });
    const row = (name) => me.page.getByRole('row', { name }).first().waitFor();
    const metadataOf = async (name) => (await lab.baler(['show', name, '--registry', 'lab-data'])).metadata;

    async function completeRun(runId: string) {
      await lab.upload(`omics/${runId}`, { 'out.txt': runId });
      const detail = { status: 'COMPLETED', runId, runOutputUri: `s3://lab-data/omics/${runId}` };
      return lab.baler(
        ['event', '-'],
        JSON.stringify({ source: 'aws.omics', 'detail-type': 'Run Status Change', detail }),
      );
    }

    beforeAll(async () => {
      me = await lab.visitAs('admin');
    });

    it('sees a switch as saving until the server has answered, and is told when it refuses', async () => {
      const held = [];
      await me.page.route('**/api/sources/omics', (route) => held.push(route), { times: 2 });
      await me.open('/settings');
      await omics().click();
      await me.sees('Saving…');
      expect(await omics().isChecked()).toBe(true);
      await expect.poll(() => held.length).toBe(1);
      await held[0].fulfill({
        status: 403,
        json: { error: { code: 'AccessDenied', message: 'You may not.' } },
      });
      await me.alerts('You may not.');

      await omics().press('Space');
      await expect.poll(() => held.length).toBe(2);
      await held[1].continue();
      await omics().getByText('Off').waitFor();
      await completeRun('1');
      await me.follow('Jobs');
      await row(/Ignored.*omics\/1.*HealthOmics run/);
      await me.isAccessible();
      await lab.baler(['sources', 'enable', 'omics']);
    });

    it("keeps what someone else changed while a source's options were open, and runs a waiting job now", async () => {
      await me.open('/settings');
      await me.press('Options for AWS HealthOmics');
      await lab.baler(['sources', 'set', 'omics', 'ignore_prefixes=s3://lab-data/private/']);
      await me.type('Never under', 's3://lab-data/scratch/');
      await me.press('Save options');
      await me.alerts('someone else has changed “Never under”');
      await me.type('Never under', '');
      await me.type('Only under', 's3://lab-data/omics/\nruns/');
      await me.press('Save options');
      await me.alerts('“Only under”, line 2: must look like s3://bucket/prefix/');
      await me.type('Only under', '');
      await me.type('Request defaults', '{"registry": "lab-gone"}');
      await me.press('Save options');
      await me.alerts('The bucket "lab-gone" does not exist');
      await me.isAccessible();
      await me.type('Request defaults', '');
      await me.type('Settle time in seconds', '3600');
      await me.press('Save options');
      await me.sees('Waits 3600 s for late files · every folder, except 1 prefix');
      await me.keepsFocus();

      await me.open(`/jobs/${(await completeRun('2')).job_ids[0]}?sent=1`);
      await me.sees('Waiting for late files');
      await me.press('Run now');
      await me.sees('A new revision was created');
    });

    it('adds, edits and removes a watch, and sees what its folders wait for', async () => {
      await me.open('/settings');
      await me.press('Add a watch');
      await me.type('Prefix', 's3://lab-gone/scope/');
      await me.press('Save the watch');
      await me.alerts('The bucket "lab-gone" does not exist');
      await me.type('Prefix', 's3://lab-data/scope/');
      await me.type('Depth', '0');
      await me.press('Save the watch');
      await me.alerts('“Depth”: must be at least 1');
      await me.type('Depth', '');
      await me.type('Most files', '500');
      await me.type('Request defaults', '{"registry": "lab-scratch"}');
      await me.press('Save the watch');
      await me.sees('ready at 500 files · into the registry lab-scratch');

      await me.press('Edit s3://lab-data/scope/');
      await lab.baler(['watch', 'set', 's3://lab-data/scope/', '--quiet', '900']);
      await me.type('Sentinel file', 'CopyComplete.txt');
      await me.type('Most files', '');
      await me.isAccessible();
      await me.press('Save the watch');
      await me.sees('quiet for 900 s · needs CopyComplete.txt · into the registry lab-scratch');

      await lab.upload(
        'scope',
        Object.fromEntries(Array.from({ length: 31 }, (_, at) => [`slide-${10 + at}/a.tif`, 'a'])),
      );
      await expect
        .poll(async () => (await lab.baler(['watch', 'ls']))[0].pending.length, { timeout: 60_000 })
        .toBe(31);
      await me.open('/jobs?pending=20');
      await me.follow('Show more');
      await row(/slide-40.*The file CopyComplete.txt/);
      await me.isAccessible();
      const { height } = await me.page
        .getByRole('region', { name: 'Folders that are still uploading' })
        .boundingBox();
      expect(height).toBeLessThan(250);

      await me.follow('Settings');
      await me.press('Remove s3://lab-data/scope/');
      await me.page.getByRole('button', { name: 'Remove the watch' }).press('Enter');
      await me.sees('Nothing is watched');
      await me.keepsFocus();
    });

    it('writes a recipe, and asks what would happen to a folder', async () => {
      await me.open('/settings');
      await me.press('Add a recipe');
      await me.type('Pattern', 's3://lab-data/core/{sample}/');
      await me.type('Package name', 'samples/{smaple}');
      await me.press('Save the recipe');
      await me.alerts('Did you mean {sample}?');
      await me.type('Package name', 'samples/{sample}');
      await me.press('Save the recipe');
      await me.press('Edit s3://lab-data/core/{sample}/');
      await me.type('Request defaults', '{"metadata": {"sample": "{sample}"}}');
      await me.press('Save the recipe');
      await me.sees('Named samples/{sample} · sets metadata');
      await me.type('What would happen to this folder?', 's3://lab-data/core/S12');
      await me.press('Explain');
      await me.page.locator('summary', { hasText: 'samples/S12' }).first().click();
      await me.sees('"sample": "S12"');
      await me.isAccessible();
    });

    it('packages a folder from a form that forgets nothing, and keeps its metadata the next time', async () => {
      await lab.upload('runs/Plate 7', { 'a.txt': 'a', 'b.tmp': 'b' });
      await me.open('/new');
      await me.type('Folder', 's3://lab-data/runs/Plate 8');
      await me.type('Metadata', '{"note": "<script>alert(2)</script>"}');
      await me.page.getByText('More options').click();
      await me.type('Exclude', '*.tmp');
      await me.type('Package name', 'no-slash');
      await me.press('Preview');
      await me.alerts('“Package name”');
      await me.type('Package name', '');
      await me.press('Preview');
      await me.alerts('tick “Allow an empty package”');
      await me.type('Folder', 's3://lab-data/runs/Plate 7');
      await me.page.reload();
      await me.press('Preview');
      await row(/^a.txt 1 B/);
      await me.isAccessible();
      await me.press('Create package');
      await me.sees('A new revision was created');

      await me.page.goBack();
      expect(await me.page.getByLabel('Exclude').inputValue()).toBe('*.tmp');
      await me.type('Metadata', '');
      await me.type('Exclude', '');
      await me.press('Preview');
      await me.press('Create revision');
      await me.sees('2 files');
      expect(await metadataOf('runs/Plate-7')).toEqual({ note: '<script>alert(2)</script>' });
    });

    it("is told when a name is another folder's", async () => {
      await lab.upload('runs/rival', { 'theirs.txt': 'r' });
      await me.open('/new?folder=s3://lab-data/runs/rival');
      await me.type('Package name', 'runs/Plate-7');
      await me.press('Preview');
      await me.sees('runs/Plate-7 was made from s3://lab-data/runs/Plate 7/');
      await row(/theirs.txt/);
      await lab.baler(['pack', 's3://lab-data/runs/rival', '--name', 'runs/Plate-7']);
      await me.type('Folder', 's3://lab-data/runs/Plate 7');
      await me.press('Preview');
      await me.sees('was made from s3://lab-data/runs/rival/');
    });

    it('finds a job by its folder or id, sees each retry, and sends a corrected request', async () => {
      const request = {
        source_prefix: 's3://lab-data/runs/late/',
        package_name: 'bad name',
        commit_message: 'Late',
        metadata: { n: 1 },
        on_bad_key: 'skip',
      };
      const body = `'${JSON.stringify(request)}'`;
      const sending = `aws --endpoint-url "$AWS_ENDPOINT_URL" sqs send-message --queue-url "$BALER_QUEUE_URL" --message-body ${body}`;
      const id = JSON.parse(
        (await runAsWritten(sending, await temporaryDir(), lab.local.env)).stdout,
      ).MessageId;
      await lab.baler(['job', id, '--wait']);
      for (const [search, found] of [
        ['plate 7 ', /runs\/Plate-7/],
        [id, /Failed/],
        ['s3://lab-data/runs/late', /Failed/],
      ]) {
        await me.open(`/jobs?${new URLSearchParams({ search })}`);
        await row(found);
      }
      await me.follow('s3://lab-data/runs/late/');
      await me.press('Retry');
      await me.sees('Retry 1 failed too');
      await me.isAccessible();
      await me.page.getByRole('navigation', { name: 'Breadcrumb' }).getByText('Jobs').click();
      expect(await me.page.getByRole('searchbox').inputValue()).toBe('s3://lab-data/runs/late');

      await me.page.goBack();
      await me.follow('Send a corrected one');
      await lab.upload('runs/late', { 'reads.txt': 'ACGT' });
      expect(await me.page.getByLabel('Other request fields').inputValue()).toContain('"on_bad_key": "skip"');
      await me.type('Package name', 'runs/late');
      await me.press('Preview');
      await me.press('Create package');
      await me.follow('Open package');
      await me.sees(/1 file .* Late/);
      expect(await metadataOf('runs/late')).toEqual({ n: 1 });
    });

    it("corrects a package's metadata, and leaves alone a key that someone else has just set", async () => {
      await me.open('/packages/lab-data/runs/late?tab=metadata');
      await me.press('Edit metadata');
      await lab.baler(['edit', 'runs/late', '--registry', 'lab-data', '--set', 'site=B']);
      await me.type('Metadata', '{"project": "LIVER"');
      await me.press('Save as a new revision');
      await me.alerts('The metadata');
      await me.isAccessible();
      await me.type('Metadata', '{"site": "A"}');
      await me.press('Save as a new revision');
      await me.alerts('someone else has changed "site"');
      await me.type('Metadata', '{"project": "LIVER"}');
      await me.type('Reason', 'Name the project');
      await me.press('Save as a new revision');
      await me.follow('Open package');
      await me.sees(lab.isHosted ? 'Name the project (by admin@example.org)' : 'Name the project');
      expect(await metadataOf('runs/late')).toEqual({ project: 'LIVER', site: 'B' });
    });

    it('gets a queue command that asks for its folder, and a health check that misses no bucket', async () => {
      await me.open('/settings');
      const command = await me.copy('AWS CLI command');
      const run = async (before) =>
        runAsWritten(
          `aws () { echo "$@"; }\n${before}\n${command}`.replaceAll('aws ', 'send '),
          await temporaryDir(),
        );
      expect(await run('')).toMatchObject({
        stdout: '',
        stderr: expect.stringContaining('FOLDER: set it to the folder'),
      });
      expect((await run('FOLDER="s3://lab-data/a b/"')).stdout).toContain(
        '{"source_prefix": "s3://lab-data/a b/"}',
      );
      await me.page.locator('summary', { hasText: /lab-gone.*error/ }).waitFor();
    });
  });
}
