import { PutObjectCommand } from '@aws-sdk/client-s3';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, expect } from 'vitest';
import { runCli } from '../../support/cli.ts';
import { findProgram } from '../../support/programs.ts';
import { startConsoleRig } from './stack.ts';

const WAIT_MS = 40_000;

export function launchBrowser() {
  return chromium.launch({
    executablePath: process.env.BALER_CHROMIUM || findProgram('chromium'),
    args: ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
}

/** A console and a browser for one file of tests. Each test fails on a mishap in a page, or a call that IAM denied. */
export async function openConsole(kind: 'hosted' | 'local') {
  const [rig, browser] = await Promise.all([startConsoleRig(kind), launchBrowser()]);
  /** Script errors, dialogs, breaches of the content policy, and requests that leave the machine or carry the token. */
  const mishaps: string[] = [];
  const token = new URL(rig.url).hash.slice('#token='.length);
  afterEach(() => expect([mishaps.splice(0), rig.takeDenials()]).toEqual([[], []]));
  afterAll(async () => {
    await browser.close();
    await rig.stop();
  });

  /** On the operator's machine everyone is an administrator. */
  async function visitAs(account: 'admin' | 'viewer' | 'outsider', path = '') {
    const context = await browser.newContext({
      reducedMotion: 'reduce',
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    context.setDefaultTimeout(WAIT_MS);
    const page = await context.newPage();
    page.on('pageerror', (error) => mishaps.push(error.message));
    page.on('dialog', (dialog) => mishaps.push(dialog.message()) && dialog.dismiss());
    page.on(
      'console',
      (message) => /Security Policy|Trusted/.test(message.text()) && mishaps.push(message.text()),
    );
    page.on('request', (request) => {
      const sent = `${request.url().split('#')[0]} ${request.headers().referer}`;
      if (!/^(http:\/\/127\.0\.0\.1:|data:)/.test(sent) || (token && sent.includes(token)))
        mishaps.push(sent);
    });
    await page.goto(rig.url + path);
    if (rig.isHosted) await signIn(page, account);
    await page.getByRole('heading', { level: 1 }).waitFor();
    return tab(page, rig.origin);
  }

  const baler = async (args: string[], input?: string) =>
    (await runCli([...args, '--json'], { env: rig.local.env, input })).json();
  async function upload(folder: string, files: Record<string, string | Buffer>, Bucket = 'lab-data') {
    for (const [name, Body] of Object.entries(files))
      await rig.s3.send(new PutObjectCommand({ Bucket, Key: `${folder}/${name}`, Body }));
  }
  async function pack(folder: string, files, flags: string[] = [], bucket = 'lab-data') {
    await upload(folder, files, bucket);
    return baler(['pack', `s3://${bucket}/${folder}`, ...flags]);
  }
  return { ...rig, browser, mishaps, visitAs, baler, upload, pack };
}

export type Console = Awaited<ReturnType<typeof openConsole>>;

export async function signIn(page, account: string) {
  await page.getByLabel('Account').fill(account);
  await page.getByLabel('Account').press('Enter');
}

function tab(page, origin: string) {
  return {
    page,
    open: (path) => page.goto(origin + path),
    press: (name) => page.getByRole('button', { name, exact: true }).click(),
    follow: (name) => page.getByRole('link', { name, exact: true }).first().click(),
    type: (label, text) => page.getByLabel(label, { exact: true }).fill(text),
    sees: (text) => page.getByText(text).first().waitFor(),
    alerts: (text) => page.getByRole('alert').getByText(text).waitFor(),
    async copy(label) {
      await page.getByRole('button', { name: `Copy ${label}` }).click();
      await page.getByRole('figure', { name: label }).getByText('Copied').waitFor();
      return page.evaluate('navigator.clipboard.readText()');
    },
    /** Whether the keyboard is still somewhere in the page's content. */
    keepsFocus: () => page.waitForFunction('document.activeElement.closest("main") !== null'),

    /** In both themes, and at a phone's width. */
    async isAccessible() {
      await page.locator('.skeleton').first().waitFor({ state: 'detached' });
      if (await page.evaluate('typeof axe === "undefined"')) await page.evaluate(axe.source);
      for (const [colorScheme, width] of [
        ['dark', 375],
        ['light', 1280],
      ] as const) {
        await page.emulateMedia({ colorScheme });
        await page.setViewportSize({ width, height: 800 });
        const { violations } = await page.evaluate(
          'axe.run({ resultTypes: ["violations"], preload: false, iframes: false })',
        );
        expect(violations.map(({ id, nodes }) => [page.url(), colorScheme, id, nodes[0].html])).toEqual([]);
        expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(width);
        const clipped =
          '[...document.querySelectorAll(".card")].filter((card) => card.scrollWidth > card.clientWidth + 1)';
        expect(await page.evaluate(`${clipped}.map((card) => card.innerText)`)).toEqual([]);
        if (process.env.BALER_SCREENSHOTS) {
          const name = `${expect.getState().currentTestName} ${Date.now()} ${colorScheme}`.replace(
            /\W+/g,
            '-',
          );
          await page.screenshot({ path: `${process.env.BALER_SCREENSHOTS}/${name}.png`, fullPage: true });
        }
      }
    },
  };
}
