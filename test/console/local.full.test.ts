import { describe, expect, it } from 'vitest';
import { startCli } from '../support/cli.ts';
import { administratorsWork } from './administrator.ts';
import { openConsole } from './rig/browser.ts';
import { scientistsWork } from './scientist.ts';

const lab = await openConsole('local');

scientistsWork(lab);
administratorsWork(lab);

describe("the console on an operator's machine", () => {
  it('lets in a second tab, and refuses a browser with no token and a page of another origin', async () => {
    const sibling = await (await lab.visitAs('admin')).page.context().newPage();
    await sibling.goto(`${lab.origin}/packages`);
    await sibling.getByLabel('Bucket').waitFor();

    const stranger = await lab.browser.newPage();
    await stranger.goto(`${lab.origin}/jobs`);
    await stranger.getByRole('heading', { name: /needs the console’s link/ }).waitFor();
    expect(await stranger.evaluate('fetch("/api/jobs").then((response) => response.status)')).toBe(401);

    const { endpoint } = lab.local;
    await stranger.route(`${endpoint}/`, (route) => route.fulfill({ contentType: 'text/html', body: '' }));
    await stranger.goto(endpoint);
    const answered = stranger.waitForResponse(`${lab.origin}/api/sources/omics`);
    await stranger.setContent(
      `<form method="post" action="${lab.origin}/api/sources/omics"><button>Send</button></form>`,
    );
    await stranger.getByRole('button').click();
    expect(await (await answered).json()).toMatchObject({ error: { code: 'ForeignOrigin' } });
  });

  it('gives commands that stay on this machine, and says when it has stopped', async () => {
    const running = startCli(['console', '--json'], { env: lab.local.env });
    const tab = await lab.browser.newPage();
    try {
      const [line] = await running.waitFor('stdout', /^.*\n/);
      await tab.goto(JSON.parse(line).console_url);
      await tab.getByText(`--endpoint-url ${lab.local.endpoint}`).waitFor();
    } finally {
      expect((await running.stop()).code).toBe(0);
    }
    await tab.getByRole('link', { name: 'Packages' }).click();
    await tab.getByRole('alert').getByText('Check that Baler is still running').waitFor();
  });
});
