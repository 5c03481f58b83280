import { expect, it, onTestFinished } from 'vitest';
import { runCli, startCli, startLocal } from '../../../../test/support/cli.ts';

it('takes its state bucket as an s3:// URI, and refuses a folder', async () => {
  const local = await startLocal([]);
  onTestFinished(() => local.stop('SIGKILL'));
  const args = ['worker', '--json', '--queue-url', local.queue_url, '--state-bucket'];

  const worker = startCli([...args, `s3://${local.bucket}/`], local);
  onTestFinished(() => worker.stop('SIGKILL'));
  await worker.waitFor('stderr', /Reading /);
  expect((await worker.stop()).json()).toEqual({
    queue_url: local.queue_url,
    created: 0,
    unchanged: 0,
    failed: 0,
  });

  const refused = await runCli([...args, `s3://${local.bucket}/state/`], local);
  expect(refused.code).toBe(2);
  expect(refused.stderr).toContain('Name a whole bucket');
});
