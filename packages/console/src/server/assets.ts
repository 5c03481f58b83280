import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Hono } from 'hono';

const TYPES: Readonly<Record<string, string>> = {
  'app.js': 'text/javascript; charset=utf-8',
  'app.css': 'text/css; charset=utf-8',
  'icon.svg': 'image/svg+xml',
  'inter-latin-wght-normal.woff2': 'font/woff2',
};

const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Baler</title>
<link rel="icon" href="/assets/icon.svg">
<link rel="stylesheet" href="/assets/app.css">
<script type="module" src="/assets/app.js"></script>
<div id="app"></div>
<noscript>The Baler console needs JavaScript.</noscript>
</html>
`;

/** The bundle, and at every page's address the one document that loads it. None of it holds data. */
export function assetRoutes(directory: string): Hono {
  const routes = new Hono();
  for (const [name, type] of Object.entries(TYPES)) {
    routes.get(`/assets/${name}`, async (c) =>
      c.body(new Uint8Array(await readFile(join(directory, name))), 200, { 'Content-Type': type }),
    );
  }
  return routes.get('*', (c) => (/^\/(api|assets)\//.test(c.req.path) ? c.notFound() : c.html(PAGE)));
}
