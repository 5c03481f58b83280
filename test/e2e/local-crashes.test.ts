import { once } from 'node:events';
import { readdir, stat } from 'node:fs/promises';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { DIST, runCli, startLocal, startProgram } from '../support/cli.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { bucketAt } from './bucket.ts';

const put = (local, key, body) => fetch(`${local.endpoint}/${local.bucket}/${key}`, { method: 'PUT', body });

async function restart(data) {
  const local = await startLocal(['--data', data]);
  onTestFinished(() => local.stop('SIGKILL'));
  return local;
}

it('has the old object after a kill during its overwrite, and no trace of the new', async () => {
  const data = await temporaryDir();
  const bodySizes = async () => {
    const files = await readdir(join(data, 'baler-bodies'));
    return Promise.all(
      files.map((file) =>
        stat(join(data, 'baler-bodies', file)).then(
          ({ size }) => size,
          () => 0,
        ),
      ),
    );
  };
  const local = await restart(data);
  await put(local, 'a.txt', 'old');
  const overwrite = request(`${local.endpoint}/${local.bucket}/a.txt`, {
    method: 'PUT',
    headers: { 'content-length': 9999 },
  });
  overwrite.write('x'.repeat(5555));
  await vi.waitFor(async () => expect(await bodySizes()).toContain(5555), 30_000);
  await Promise.all([once(overwrite, 'error'), local.stop('SIGKILL')]);

  const again = await restart(data);
  expect(await bucketAt(again.endpoint, again.bucket).text('a.txt')).toBe('old');
  await vi.waitFor(async () => expect(await bodySizes()).not.toContain(5555), 30_000);
});

it('says that the disk is full, harms nothing, and starts again with its packages', async () => {
  const data = await temporaryDir();
  // A limit on the size of each file stands in for the disk: first a body meets it, and then the journal.
  const limited = ['-c', 'ulimit -f 128 && exec "$@"', 'sh', process.execPath, join(DIST, 'cli.js')];
  const running = startProgram('sh', [...limited, 'local', '--json', '--port', '0', '--data', data]);
  onTestFinished(() => running.stop('SIGKILL'));
  const local = JSON.parse((await running.waitFor('stdout', /^.*\n/))[0]);
  await put(local, 'runs/r1/a.txt', 'old');
  const { uri } = (await runCli(['pack', 's3://lab-data/runs/r1', '--json'], { env: local.env })).json();

  const refused = await put(local, 'runs/r1/a.txt', Buffer.alloc(4 * 1024 ** 2));
  expect([refused.status, await refused.text()]).toEqual([507, expect.stringContaining('disk is full')]);
  const acknowledged = [];
  for (let key = '1000'; ; key = `${Number(key) + 1}`) {
    const { status } = await put(local, `filler/${key}`, key);
    if (status === 507) break;
    acknowledged.push(key);
  }
  expect(await bucketAt(local.endpoint, local.bucket).keys('filler/')).toEqual(acknowledged);
  await running.stop('SIGKILL');

  const again = await restart(data);
  const lab = bucketAt(again.endpoint, again.bucket);
  expect([await lab.text('runs/r1/a.txt'), await lab.keys('filler/')]).toEqual(['old', acknowledged]);
  expect((await runCli(['verify', uri, '--json'], { env: again.env })).json()).toMatchObject({ ok: true });
  expect((await put(again, 'more', 'x')).status).toBe(200);
});
