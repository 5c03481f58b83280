import { expect, it } from 'vitest';
import { createMemoryStack } from '../../../../test/support/memory-stack.ts';
import { reportFailures, retryJob } from '../index.ts';

function mailedLab(config = { failure_notices: true }) {
  const lab = createMemoryStack(config);
  const mails = [];
  const report = (notify = async (mail) => void mails.push(mail)) =>
    reportFailures({ ...lab.stack, name: 'Baler' }, notify);
  const fail = (folder) => lab.deliver({ source_prefix: `s3://lab-data/${folder}/` });
  return { ...lab, mails, report, fail, noted: () => lab.store.keys('state', 'unreported/') };
}

it("tells of a failure at once, with its folder, cause and retry command, and of no other job's end", async () => {
  const lab = mailedLab();
  lab.put({ a: 'a' }, 'runs/fine/');
  await lab.deliver({ source_prefix: 's3://lab-data/runs/fine/' });
  await lab.report();
  const { id } = await lab.fail('runs/Plate%0A7');
  await lab.report();

  expect(lab.mails).toMatchObject([{ subject: 'Baler: 1 job failed in Baler' }]);
  expect(lab.mails[0].text.split('\n')).toEqual([
    'Folder:  "s3://lab-data/runs/Plate\\n7/"',
    'Package: runs/Plate-7',
    expect.stringMatching(/^Cause: +EmptyFolder. There is nothing to package/),
    `Retry:   baler retry ${id} --stack Baler`,
  ]);
  expect(lab.noted()).toEqual([]);
});

it('gathers a flood into one mail each quarter of an hour, and counts every failure once', async () => {
  const lab = mailedLab();
  await lab.fail('runs/first');
  await lab.report();
  for (let run = 0; run < 13; run += 1) await lab.send({ source_prefix: `s3://lab-data/runs/r${run}/` });
  await lab.drain();
  for (const seconds of [840, 60, 900]) {
    expect(lab.mails).toHaveLength(seconds === 900 ? 2 : 1);
    lab.clock.advance(seconds);
    await lab.report();
  }
  expect(lab.mails.map(({ subject }) => Number(/\d+/.exec(subject)[0]))).toEqual([1, 13]);
  expect(lab.mails[1].text.match(/^Retry:/gm)).toHaveLength(10);
  expect(lab.mails[1].text).toContain('3 more jobs failed');
});

it('loses none when the mail cannot be sent, and leaves out a job that has been retried', async () => {
  const lab = mailedLab();
  const [mended, left] = [await lab.fail('runs/r1'), await lab.fail('runs/r2')];
  await expect(lab.report(() => Promise.reject(new Error('SNS is down.')))).rejects.toThrow('SNS is down.');
  await retryJob(lab.stack, mended.id);
  await lab.report();
  expect(lab.mails.map(({ text }) => text.match(/message-\d+/g))).toEqual([[left.id]]);
});

it('notes nothing in a stack that tells nobody', async () => {
  const lab = mailedLab({});
  await lab.fail('runs/r1');
  expect(lab.noted()).toEqual([]);
});
