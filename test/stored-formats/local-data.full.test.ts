import { readdir } from 'node:fs/promises';
import { expect, it } from 'vitest';
import { startCli } from '../support/cli.ts';
import { startTestEmulator } from '../support/emulator.ts';
import { clientOf, expectObjects, OBJECTS, restoreLocalData } from './local-data.ts';

/** Kills the process just before its nth change to the disk. */
const killerAt = (nth) => `
  import fs from 'node:fs';
  import { syncBuiltinESMExports } from 'node:module';
  let changes = 0;
  for (const name of ['mkdirSync', 'renameSync', 'rmSync', 'writeFileSync']) {
    const change = fs[name];
    fs[name] = (...args) => (++changes === ${nth} && process.kill(process.pid, 'SIGKILL'), change(...args));
  }
  syncBuiltinESMExports();`;

it('goes on with a migration that was killed at any step', async () => {
  const users = OBJECTS.filter(({ Bucket }) => Bucket !== 'baler-state');
  let nth = 0;
  for (let wasKilled = true; wasKilled; ) {
    nth += 1;
    const dataDir = await restoreLocalData();
    const env = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(killerAt(nth))}` };
    const run = startCli(['local', '--json', '--port', '0', '--data', dataDir], { env });
    wasKilled = await run.waitFor('stdout', /\n/).then(
      () => false,
      () => true,
    );
    expect(await run.stop('SIGKILL')).toMatchObject({ code: null, stderr: '' });

    const emulator = await startTestEmulator({ dataDir });
    await expectObjects(clientOf(emulator), wasKilled ? OBJECTS : users).finally(() => emulator.stop());
    expect((await readdir(dataDir)).filter((name) => name.includes('format-1'))).toEqual([]);
  }
  expect(nth).toBeGreaterThan(2 * OBJECTS.length);
});
